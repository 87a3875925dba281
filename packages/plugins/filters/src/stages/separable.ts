import type { BorderOptions, Stage } from '@stripline/core/sdk';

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
