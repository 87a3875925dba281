import { Stage } from '@stripline/core/sdk';
import { type Gradients, gradients } from '../stages/gradients.ts';

export interface Slope extends Gradients {
  readonly magnitude: Stage;
}

/** The gradient of each pixel's steepest channel. Ties go to blue and then green, as in OpenCV. */
export function steepestSlope(image: Stage, aperture: 3 | 5, norm: 'l1' | 'l2'): Slope {
  const slopes = image.split().map((channel) => {
    const { gx, gy } = gradients(channel, aperture === 3 ? [1, 2, 1] : [1, 4, 6, 4, 1], {
      border: 'replicate',
    });
    const magnitude = norm === 'l1' ? gx.abs().add(gy.abs()) : gx.mul(gx).add(gy.mul(gy));
    return { gx, gy, magnitude };
  });
  return slopes.reduceRight((best, next) => {
    const [gx, gy] = next.magnitude
      .greaterThan(best.magnitude)
      .select(Stage.merge(next.gx, next.gy), Stage.merge(best.gx, best.gy))
      .split();
    return { gx, gy, magnitude: next.magnitude.max(best.magnitude) };
  });
}

/** tan 22.5° in 16 bits. tan 67.5° is exactly 2 more. */
const TANGENT = 27_146;

/** The magnitude where it peaks along its own gradient, and 0 elsewhere. */
export function ridgesOf({ gx, gy, magnitude }: Slope): Stage {
  const beside = (dx: number, dy: number): Stage => magnitude.at(dx, dy, { border: 'zero' });
  const [run, rise] = [gx.abs(), gy.abs()];
  const shallow = run.mul(TANGENT).shiftRight(16);
  // The magnitude that a ridge must beat. Along an axis, a tie with the later neighbour still counts.
  const across = beside(-1, 0).max(beside(1, 0).sub(1));
  const down = beside(0, -1).max(beside(0, 1).sub(1));
  const diagonal = gx
    .xor(gy)
    .lessThan(0)
    .select(beside(1, -1).max(beside(-1, 1)), beside(-1, -1).max(beside(1, 1)));
  const rival = rise
    .greaterThan(shallow)
    .select(rise.greaterThan(shallow.add(run.mul(2))).select(down, diagonal), across);
  return magnitude.greaterThan(rival).select(magnitude, 0).named('ridges');
}
