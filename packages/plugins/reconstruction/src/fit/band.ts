// Where a line may lie, and where it lies best, for a stretch of samples.

import { lookUp } from '@stripline/core/sdk';
import { advanceOf, leftOf, offsetOf, rightOf, stepLength } from '../geometry/directions.ts';
import type { Samples } from './samples.ts';

const SLACK = 1e-9;

/** The samples from `first` to `first + steps`, to be drawn in one direction. */
export interface Stretch {
  readonly first: number;
  readonly steps: number;
  readonly direction: number;
}

/** The whole offsets that every sample so far can reach. */
export class Band {
  low = -Infinity;
  high = Infinity;
  readonly #samples: Samples;
  readonly #direction: number;
  readonly #scale: number;

  /** `share` is how much of its leeway each sample may use. */
  constructor(samples: Samples, direction: number, share: number) {
    this.#samples = samples;
    this.#direction = direction;
    this.#scale = share * stepLength(direction);
  }

  /** Nothing, if no line serves the whole stretch. */
  static of(samples: Samples, { first, steps, direction }: Stretch, share = 1): Band | undefined {
    const band = new Band(samples, direction, share);
    for (let at = first; at <= first + steps; at++) if (!band.take(at)) return undefined;
    return band;
  }

  /** Returns false, and stays as it was, if the sample would leave it empty. */
  take(index: number): boolean {
    const offset = offsetOf(this.#direction, this.#samples.point(index));
    const inwards = this.#samples.limit(index, leftOf(this.#direction)) * this.#scale;
    const outwards = this.#samples.limit(index, rightOf(this.#direction)) * this.#scale;
    const low = Math.max(this.low, Math.ceil(offset - inwards - SLACK));
    const high = Math.min(this.high, Math.floor(offset + outwards + SLACK));
    if (low > high) return false;
    this.low = low;
    this.high = high;
    return true;
  }

  clamp(offset: number): number {
    return Math.min(Math.max(offset, this.low), this.high);
  }
}

/** The distance gained in its direction. */
export function lengthOf(samples: Samples, { first, steps, direction }: Stretch): number {
  const start = advanceOf(direction, samples.point(first));
  return (advanceOf(direction, samples.point(first + steps)) - start) / stepLength(direction);
}

/** The median offset, weighted by length. Ties go outwards, to the larger area. */
export function medianOffset(samples: Samples, { first, steps, direction }: Stretch): number {
  const weights = new Map<number, number>();
  let total = 0;
  for (let at = first; at < first + steps; at++) {
    const [from, to] = [samples.point(at), samples.point(at + 1)];
    const offset = Math.round((offsetOf(direction, from) + offsetOf(direction, to)) / 2);
    const weight = Math.abs(advanceOf(direction, to) - advanceOf(direction, from));
    weights.set(offset, (weights.get(offset) ?? 0) + weight);
    total += weight;
  }
  const offsets = [...weights.keys()].sort((a, b) => b - a);
  let outside = 0;
  for (const offset of offsets) {
    outside += lookUp(weights, offset);
    if (outside >= total / 2) return offset;
  }
  return offsets[0];
}
