// Image pyramids, after Burt and Adelson, "A multiresolution spline with application to image mosaics".

import type { Size, Stage } from '@stripline/core/sdk';
import { separable } from './separable.ts';

const TAPS = [1, 4, 6, 4, 1];

/** Blurs and halves, as OpenCV's `pyrDown`. */
export function reduce(image: Stage): Stage {
  return separable(image, TAPS, TAPS).downsample().shiftRight(8, 'half-up').named('down');
}

/** Doubles and blurs, as OpenCV's `pyrUp`, and then crops to `size`. */
export function expand(image: Stage, size?: Size): Stage {
  const sum = separable(image.upsample(), TAPS, TAPS);
  // Three quarters of the taps fall on zeros, so the result stays within the image's own range.
  const { min, max } = image.range;
  return sum
    .crop(size?.width ?? sum.width, size?.height ?? sum.height)
    .shiftRight(6, 'half-up')
    .clamp(min, max)
    .named('up');
}

/** The image and then `levels` more, each made from the last. */
export function pyramid(image: Stage, levels: number, step: (level: Stage) => Stage): Stage[] {
  return levels === 0 ? [image] : [image, ...pyramid(step(image), levels - 1, step)];
}
