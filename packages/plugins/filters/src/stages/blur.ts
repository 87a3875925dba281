import type { BorderOptions, Stage } from '@stripline/core/sdk';
import { gaussianTaps } from './gaussian-taps.ts';
import { separable } from './separable.ts';

/** Either of `size` and `sigma` follows from the other, as in OpenCV. */
export interface GaussianOptions extends BorderOptions {
  readonly size?: number;
  readonly sigma?: number;
}

/** The stages of the op `gaussian`. */
export function gaussianBlur(
  image: Stage,
  { size, sigma = 0, border }: GaussianOptions = {},
): Stage {
  const taps = gaussianTaps(size, sigma);
  return separable(image, taps, taps, { border }).shiftRight(16, 'half-up').named('blur');
}

/** The mean of a square, rounded to the nearest. */
export function boxBlur(image: Stage, size: number, options?: BorderOptions): Stage {
  const area = size * size;
  return image
    .windowSum(size, size, options)
    .add(area >> 1)
    .div(area)
    .named('mean');
}
