import type { ProposedEdge } from '../fit/propose.ts';
import type { Samples } from '../fit/samples.ts';
import { distance, type Point } from '../geometry/segment.ts';

/** Of the samples that an edge stands for, the nearest to where it went wrong. */
export function sampleNearest(
  samples: Samples,
  { first, steps }: ProposedEdge,
  place: Point,
): number {
  let nearest = first;
  for (let at = first + 1; at <= first + steps; at++) {
    if (distance(samples.point(at), place) < distance(samples.point(nearest), place)) nearest = at;
  }
  return nearest;
}
