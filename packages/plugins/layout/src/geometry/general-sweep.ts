// The boundary of a region with edges at any angle. The sweep takes points from left to right and
// then upwards, as if its line leaned a little, so that vertical edges need no case of their own.

import { Edges, type FillRule } from './edges.ts';
import { side } from './predicates.ts';
import { snapEdges } from './snap.ts';
import { sortPoints } from './sort.ts';

/** Edge `e` runs with the sweep, from point `2e` to point `2e + 1`. */
function inSweepDirection({ x0, y0, x1, y1, weight, count }: Edges) {
  const xs = new Float64Array(2 * count);
  const ys = new Float64Array(2 * count);
  const weights = new Float64Array(count);
  for (let edge = 0; edge < count; edge++) {
    const isBackward = (x1[edge] - x0[edge] || y1[edge] - y0[edge]) < 0;
    const tail = 2 * edge + Number(isBackward);
    xs[tail] = x0[edge];
    ys[tail] = y0[edge];
    xs[tail ^ 1] = x1[edge];
    ys[tail ^ 1] = y1[edge];
    weights[edge] = isBackward ? -weight[edge] : weight[edge];
  }
  return { xs, ys, weights };
}

/** The edges that have the inside on their left, and the outside on their right. */
export function generalBoundary(edges: Edges, isInside: FillRule): Edges {
  const { xs, ys, weights } = inSweepDirection(snapEdges(edges));
  const order = sortPoints(xs, ys);
  const windingAbove = new Float64Array(weights.length);
  const boundary = new Edges(weights.length);
  /** The edges across the sweep line, from the bottom. */
  const active: number[] = [];

  const sideOf = (edge: number, point: number): number =>
    side(xs[2 * edge], ys[2 * edge], xs[2 * edge + 1], ys[2 * edge + 1], xs[point], ys[point]);
  const coincide = (a: number, b: number): boolean => xs[a] === xs[b] && ys[a] === ys[b];

  function activeBelow(point: number): number {
    let [low, high] = [0, active.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (sideOf(active[middle], point) > 0) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Takes the edges that leave one point, from the bottom. Those that coincide count as one. */
  function start(fan: readonly number[], winding: number): void {
    let wasInside = isInside(winding);
    fan.forEach((edge, at) => {
      const [tail, head] = [2 * edge, 2 * edge + 1];
      winding += weights[edge];
      windingAbove[edge] = winding;
      if (at + 1 < fan.length && coincide(head, 2 * fan[at + 1] + 1)) return;
      if (isInside(winding) === wasInside) return;
      const [from, to] = wasInside ? [head, tail] : [tail, head];
      boundary.add(xs[from], ys[from], xs[to], ys[to]);
      wasInside = !wasInside;
    });
  }

  for (let first = 0, end = 0; first < order.length; first = end) {
    const fan: number[] = [];
    for (; end < order.length && coincide(order[end], order[first]); end++) {
      if (order[end] % 2 === 0) fan.push(order[end] / 2);
    }
    fan.sort((a, b) => sideOf(b, 2 * a + 1));
    const place = activeBelow(order[first]);
    start(fan, place > 0 ? windingAbove[active[place - 1]] : 0);
    active.splice(place, end - first - fan.length, ...fan);
  }
  return boundary;
}
