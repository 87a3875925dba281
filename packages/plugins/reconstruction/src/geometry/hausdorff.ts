import type { Ring } from '@stripline/plugin-layout/geometry';
import { Contour } from './contour.ts';
import { between, boxNear, distance, distanceTo, type Segment, segmentsOf } from './segment.ts';

/** The result is below the true distance by at most this share of the bound. */
const PRECISION = 1e-3;

/** The furthest that a segment gets from its nearest target, or `known` if that is more. By bisection. */
function furthest(
  segment: Segment,
  targets: readonly Segment[],
  known: number,
  slack: number,
): number {
  const { from, to } = segment;
  let [nearestFrom, nearestTo, ceiling] = [Infinity, Infinity, Infinity];
  for (const target of targets) {
    const [fromDistance, toDistance] = [distanceTo(target, from), distanceTo(target, to)];
    nearestFrom = Math.min(nearestFrom, fromDistance);
    nearestTo = Math.min(nearestTo, toDistance);
    // The distance to one target is convex, so it peaks at an end.
    ceiling = Math.min(ceiling, Math.max(fromDistance, toDistance));
  }
  known = Math.max(known, nearestFrom, nearestTo);
  if (ceiling <= known + slack) return known;
  const middle = between(from, to, 0.5);
  for (const half of [
    { from, to: middle },
    { from: middle, to },
  ]) {
    const centre = between(half.from, half.to, 0.5);
    const distances = targets.map((target) => distanceTo(target, centre));
    const reach = distances.reduce((a, b) => Math.min(a, b)) + distance(half.from, half.to);
    const near = targets.filter((_, at) => distances[at] <= reach);
    known = furthest(half, near, known, slack);
  }
  return known;
}

/** The two-way Hausdorff distance between rings, edges included, which is known to be within `bound`. */
export function hausdorff(a: Ring, b: Ring, bound: number): number {
  const contours = [a, b].map((ring) => new Contour(segmentsOf(ring)));
  let known = 0;
  contours.forEach(({ edges }, which) => {
    for (const edge of edges) {
      const targets = contours[1 - which].within(boxNear(edge, bound * (1 + PRECISION)));
      known = furthest(edge, targets, known, bound * PRECISION);
    }
  });
  return known;
}
