// Covers a ring with runs: stretches that advance inside a narrow band. The longest is taken first.

import { Heap } from '@stripline/plugin-layout/geometry';
import { isDiagonal, type Line } from '../geometry/directions.ts';
import { distance } from '../geometry/segment.ts';
import { Band, lengthOf, medianOffset, type Stretch } from './band.ts';
import type { Samples } from './samples.ts';

/** Runs first use half their leeway, as in the paper. The rest is for squaring corners and joining. */
const FIRST_SHARE = 0.5;
/** A rounded corner looks like a short diagonal, so diagonals must be longer to win. */
const DIAGONAL_WORTH = 0.75;
/** A run starts and ends with a step at least this close to its direction. */
const LEAST_COSINE = 0.7;

/** An input edge that stays as it is has this for its direction. */
export const KEPT = -1;

export type Run = Stretch & Line;

/** The longest stretch from a sample that fits a band, and never falls far behind its furthest point. */
function stretchFrom(samples: Samples, first: number, direction: number): Stretch {
  const band = new Band(samples, direction, FIRST_SHARE);
  if (!band.take(first)) return { first, steps: 0, direction };
  let last = first;
  for (let furthest = 0; last < samples.count && !samples.isKept(last); last++) {
    const length = lengthOf(samples, { first, steps: last + 1 - first, direction });
    furthest = Math.max(furthest, length);
    const turnsBack = furthest - length > FIRST_SHARE * samples.limit(last + 1, direction);
    if (turnsBack || !band.take(last + 1)) break;
  }
  return { first, steps: last - first, direction };
}

/** Cuts the whole ring into such stretches, for one direction. */
function* stretchesOf(samples: Samples, direction: number): Generator<Stretch> {
  for (let first = 0; first < samples.count; first++) {
    if (!advances(samples, first, direction)) continue;
    const stretch = stretchFrom(samples, first, direction);
    if (stretch.steps === 0) continue;
    yield stretch;
    first += stretch.steps - 1;
  }
}

function advances(samples: Samples, step: number, direction: number): boolean {
  const gained = lengthOf(samples, { first: step, steps: 1, direction });
  return gained >= LEAST_COSINE * distance(samples.point(step), samples.point(step + 1));
}

function trimmed(samples: Samples, { first, steps, direction }: Stretch): Stretch {
  let end = first + steps;
  while (first < end && !advances(samples, first, direction)) first++;
  while (first < end && !advances(samples, end - 1, direction)) end--;
  return { first, steps: end - first, direction };
}

function* freeParts({ first, steps, direction }: Stretch, taken: Uint8Array): Generator<Stretch> {
  for (let start = first, at = first; at <= first + steps; at++) {
    if (at < first + steps && !taken[at]) continue;
    if (at > start) yield { first: start, steps: at - start, direction };
    start = at + 1;
  }
}

export function runAlong(samples: Samples, stretch: Stretch, band: Band | undefined): Run {
  const median = medianOffset(samples, stretch);
  const { first, steps, direction } = stretch;
  return { first, steps, direction, offset: band ? band.clamp(median) : median };
}

/** For a step that no run took. If it breaks a rule, the guard will say so. */
function loneRun(samples: Samples, first: number, directions: readonly number[]): Run {
  if (samples.isKept(first)) return { first, steps: 1, direction: KEPT, offset: 0 };
  const stretch = directions
    .map((direction) => ({ first, steps: 1, direction }))
    .reduce((best, each) => (lengthOf(samples, each) > lengthOf(samples, best) ? each : best));
  return runAlong(samples, stretch, Band.of(samples, stretch));
}

/** In order round the ring, with no gaps. */
export function findRuns(samples: Samples, directions: readonly number[]): Run[] {
  const queue = new Heap<Stretch>();
  const offer = (whole: Stretch): void => {
    const stretch = trimmed(samples, whole);
    const worth = lengthOf(samples, stretch) * (isDiagonal(stretch.direction) ? DIAGONAL_WORTH : 1);
    if (worth > 0) queue.push(-worth, stretch);
  };
  for (const direction of directions) {
    for (const each of stretchesOf(samples, direction)) offer(each);
  }
  const taken = new Uint8Array(samples.count);
  const runs: Run[] = [];
  while (queue.size > 0) {
    const stretch = queue.pop();
    const parts = [...freeParts(stretch, taken)];
    if (parts[0]?.steps === stretch.steps) {
      taken.fill(1, stretch.first, stretch.first + stretch.steps);
      runs.push(runAlong(samples, stretch, Band.of(samples, stretch)));
    } else parts.forEach(offer);
  }
  for (let step = 0; step < samples.count; step++) {
    if (!taken[step]) runs.push(loneRun(samples, step, directions));
  }
  return runs.sort((a, b) => a.first - b.first);
}
