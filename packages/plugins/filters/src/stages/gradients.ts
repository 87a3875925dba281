import { type BorderOptions, Stage } from '@stripline/core/sdk';
import { separable } from './separable.ts';

/** Across, and down. */
export interface Gradients {
  readonly gx: Stage;
  readonly gy: Stage;
}

/** Differentiates along each axis, and smooths along the other. */
export function gradients(
  image: Stage,
  smooth: readonly number[] = [1, 2, 1],
  options?: BorderOptions,
): Gradients {
  const derive = smooth.length === 5 ? [-1, -2, 0, 2, 1] : [-1, 0, 1];
  return {
    gx: separable(image, derive, smooth, options).named('gx'),
    gy: separable(image, smooth, derive, options).named('gy'),
  };
}
