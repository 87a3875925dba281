import { roundAway } from '../geometry/rounding.ts';
import type { Instance, Placement } from './layout.ts';

/** Takes x, y to xx·x + xy·y + dx, yx·x + yy·y + dy. */
export interface Transform {
  readonly xx: number;
  readonly xy: number;
  readonly yx: number;
  readonly yy: number;
  readonly dx: number;
  readonly dy: number;
}

/** The transform that changes nothing. */
export const IDENTITY: Transform = { xx: 1, xy: 0, yx: 0, yy: 1, dx: 0, dy: 0 };

const QUARTER_TURNS = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
] as const;

/** Exact at multiples of 90 degrees. */
export function directionOf(degrees: number): readonly [cosine: number, sine: number] {
  if (degrees % 90 === 0) return QUARTER_TURNS[(degrees / 90) & 3];
  return [Math.cos((degrees * Math.PI) / 180), Math.sin((degrees * Math.PI) / 180)];
}

/** A placement as a matrix. */
export function transformOf({ x, y, isMirrored, magnification, angle }: Placement): Transform {
  const [cosine, sine] = directionOf(angle);
  const [xx, yx] = [cosine * magnification, sine * magnification];
  return { xx, yx, xy: isMirrored ? yx : -yx, yy: isMirrored ? -xx : xx, dx: x, dy: y };
}

/** The offset is left as it is, and may be off the grid. */
export function placementOf({ xx, xy, yx, yy, dx, dy }: Transform): Placement {
  const degrees = Number(((Math.atan2(yx, xx) * 180) / Math.PI).toFixed(10));
  return {
    x: dx,
    y: dy,
    isMirrored: xx * yy < xy * yx,
    magnification: Number(Math.hypot(xx, yx).toPrecision(12)),
    angle: degrees < 0 ? degrees + 360 : degrees + 0,
  };
}

/** `inner` first, then `outer`. */
export function compose(outer: Transform, inner: Transform): Transform {
  return {
    xx: outer.xx * inner.xx + outer.xy * inner.yx,
    xy: outer.xx * inner.xy + outer.xy * inner.yy,
    yx: outer.yx * inner.xx + outer.yy * inner.yx,
    yy: outer.yx * inner.xy + outer.yy * inner.yy,
    dx: outer.xx * inner.dx + outer.xy * inner.dy + outer.dx,
    dy: outer.yx * inner.dx + outer.yy * inner.dy + outer.dy,
  };
}

/** Rounds to the grid. */
export function transformPoints(
  { xx, xy, yx, yy, dx, dy }: Transform,
  points: ArrayLike<number>,
  into: Float64Array = new Float64Array(points.length),
  offset = 0,
): Float64Array {
  for (let at = 0; at < points.length; at += 2) {
    into[offset + at] = roundAway(xx * points[at] + xy * points[at + 1] + dx);
    into[offset + at + 1] = roundAway(yx * points[at] + yy * points[at + 1] + dy);
  }
  return into;
}

/** How many times an instance places its cell. */
export function copiesIn({ repetition }: Instance): number {
  return repetition ? repetition.columns * repetition.rows : 1;
}

/** Each copy in an array, as an instance of its own. */
export function* expandArray({ repetition, ...single }: Instance): Generator<Instance> {
  if (!repetition) return yield single;
  const { columns, rows, columnStep, rowStep } = repetition;
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const x = single.x + roundAway(column * columnStep[0] + row * rowStep[0]);
      const y = single.y + roundAway(column * columnStep[1] + row * rowStep[1]);
      yield { ...single, x, y };
    }
  }
}
