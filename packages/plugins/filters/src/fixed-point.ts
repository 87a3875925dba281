import type { BorderOptions, Stage } from '@stripline/core/sdk';

/** A real number in 256ths. */
export function q8(value: number): number {
  return Math.floor(256 * value + 0.5);
}

/** 255 where `condition` is not 0. */
export function toMask(condition: Stage): Stage {
  return condition.select(255, 0).saturate('u8');
}

/** Correlates with the outer product of two lists of taps. Nothing is rounded in between. */
export function separable(
  image: Stage,
  across: readonly number[],
  down: readonly number[],
  options?: BorderOptions,
): Stage {
  return image
    .correlate(
      down.map((weight) => [weight]),
      options,
    )
    .correlate([across], options);
}
