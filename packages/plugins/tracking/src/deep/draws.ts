import { randomFractions } from '@stripline/core/sdk';

/** The one source of the tracker's random numbers. */
export class Draws {
  /** From 0 up to, and not including, 1. */
  readonly fraction: () => number;

  constructor(seed: number) {
    this.fraction = randomFractions(seed);
  }

  /** Evenly from `-reach` to `reach`. */
  within(reach: number): number {
    return (2 * this.fraction() - 1) * reach;
  }

  pick<Item>(items: readonly Item[]): Item {
    return items[Math.floor(this.fraction() * items.length)];
  }
}
