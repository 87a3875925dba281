import type { Proposal } from '../fit/propose.ts';
import { distance, distanceTo } from '../geometry/segment.ts';

/**
 * The samples that lie too far from their edge. If there are none, the Hausdorff distance is within
 * the tolerance both ways: the distance to a segment is convex along each step, and the steps pass
 * abreast of every point of the edge that is not already near one of its ends.
 */
export function* deviationFaults({ samples, contour }: Proposal, tolerance: number) {
  const limit = tolerance * (1 + 1e-12);
  for (const edge of contour.edges) {
    const last = edge.first + edge.steps;
    if (distance(edge.from, samples.point(edge.first)) > limit) yield edge.first;
    if (distance(edge.to, samples.point(last)) > limit) yield last;
    for (let at = edge.first + 1; at < last; at++) {
      if (distanceTo(edge, samples.point(at)) > limit) yield at;
    }
  }
}
