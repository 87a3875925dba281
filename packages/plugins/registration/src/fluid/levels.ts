import type { Volume } from '../kinds/volume.ts';
import { type Arithmetic, ONE, type Plane } from './arithmetic.ts';
import type { Problem } from './course.ts';

export const WHITE = 255;

/** The factor and the offset that take a volume's samples to 0..255. Constant volumes go to 0. */
export function levelMapOf({ scale }: Volume, { min, max }: Problem['range']): [number, number] {
  const { slope = 1, intercept = 0 } = scale ?? {};
  const stretch = max > min ? WHITE / (max - min) : 0;
  return [slope * stretch, (intercept - min) * stretch];
}

/** Writes a volume's levels in 1,024ths. Its rows and slices may be padded. */
export function writeLevels<Values extends Plane>(
  target: Values,
  volume: Volume,
  { range, arithmetic }: { range: Problem['range']; arithmetic: Arithmetic },
  [rowPitch, slicePitch] = [volume.size[0], volume.size[0] * volume.size[1]] as readonly number[],
): Values {
  const { data } = volume;
  const [width, height] = volume.size;
  const [factor, offset] = levelMapOf(volume, range);
  for (let row = 0; row < data.length / width; row++) {
    const start = Math.floor(row / height) * slicePitch + (row % height) * rowPitch;
    for (let x = 0; x < width; x++) {
      // A range that is narrow beside its values magnifies their rounding.
      const level = Math.min(Math.max(data[row * width + x] * factor + offset, 0), WHITE);
      target[start + x] = arithmetic.round(ONE * level);
    }
  }
  return target;
}
