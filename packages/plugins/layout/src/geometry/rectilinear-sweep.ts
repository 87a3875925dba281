// The boundary of a region with horizontal and vertical edges only. No crossing is ever computed:
// a line sweeps to the right, and holds the winding number as a step function of y.

import type { Edges, FillRule } from './edges.ts';
import { NumberList } from './number-list.ts';
import { RankSet } from './rank-set.ts';
import { type Boundary, RectilinearBoundary } from './rectilinear-boundary.ts';
import { sortByKey } from './sort.ts';

/** The ends of the vertical edges, in sweep order. Each adds its weight above it and to its right. */
interface Corners {
  readonly xs: Float64Array;
  /** Indices of `heights`, from 1. */
  readonly ranks: Uint32Array;
  readonly weights: Float64Array;
  readonly heights: Float64Array;
}

function sortCorners({ x0, y0, x1, y1, weight, count }: Edges): Corners {
  const [xs, ys, weights] = [0, 1, 2].map(() => new NumberList(count));
  for (let edge = 0; edge < count; edge++) {
    if (x0[edge] !== x1[edge]) continue;
    xs.pushPair(x0[edge], x0[edge]);
    ys.pushPair(y0[edge], y1[edge]);
    weights.pushPair(-weight[edge], weight[edge]);
  }
  const upwards = sortByKey(ys.view());
  const ranks = new Uint32Array(upwards.length);
  const heights = new NumberList();
  heights.push(-Infinity);
  for (const corner of upwards) {
    if (ys.items[corner] !== heights.items[heights.length - 1]) heights.push(ys.items[corner]);
    ranks[corner] = heights.length - 1;
  }
  const order = sortByKey(xs.view(), upwards);
  const sorted = {
    xs: new Float64Array(order.length),
    ranks: new Uint32Array(order.length),
    weights: new Float64Array(order.length),
  };
  for (let at = 0; at < order.length; at++) {
    sorted.xs[at] = xs.items[order[at]];
    sorted.ranks[at] = ranks[order[at]];
    sorted.weights[at] = weights.items[order[at]];
  }
  return { ...sorted, heights: heights.view() };
}

/** The winding number along the sweep line. Rank 0 is a step below everything. */
class StepFunction {
  /** From each step up to the next. */
  readonly windings: Int32Array;
  readonly next: Uint32Array;
  readonly #steps: RankSet;

  constructor(ranks: number) {
    this.windings = new Int32Array(ranks);
    this.next = new Uint32Array(ranks);
    this.#steps = new RankSet(ranks);
    this.#steps.add(0);
  }

  split(rank: number): void {
    if (this.#steps.has(rank)) return;
    const below = this.#steps.below(rank);
    this.#steps.add(rank);
    this.windings[rank] = this.windings[below];
    this.next[rank] = this.next[below];
    this.next[below] = rank;
  }

  dropIfLevel(rank: number): void {
    if (!this.#steps.has(rank)) return;
    const below = this.#steps.below(rank);
    if (this.windings[below] !== this.windings[rank]) return;
    this.#steps.delete(rank);
    this.next[below] = this.next[rank];
  }
}

/** The edges that have the inside on their left, and the outside on their right. */
export function rectilinearBoundary(edges: Edges, isInside: FillRule): Boundary {
  const { xs, ranks, weights, heights } = sortCorners(edges);
  const line = new StepFunction(heights.length);
  const boundary = new RectilinearBoundary(heights, edges.count + (edges.count >> 2));
  // The vertical edge being gathered: 1 enters the region, and -1 leaves it.
  let crossing = 0;
  let crossingFrom = 0;

  function cross(x: number, rank: number, next: number): void {
    if (next === crossing) return;
    if (crossing > 0) boundary.addVertical(x, rank, crossingFrom);
    if (crossing < 0) boundary.addVertical(x, crossingFrom, rank);
    crossing = next;
    crossingFrom = rank;
  }

  function raise(x: number, from: number, to: number, change: number): void {
    for (let rank = from; rank !== to; rank = line.next[rank]) {
      const before = line.windings[rank];
      line.windings[rank] += change;
      cross(x, rank, Number(isInside(before + change)) - Number(isInside(before)));
    }
  }

  for (let first = 0, end = 0; first < xs.length; first = end) {
    const x = xs[first];
    for (; end < xs.length && xs[end] === x; end++) line.split(ranks[end]);
    for (let corner = first, change = 0; corner < end; corner++) {
      change += weights[corner];
      if (corner + 1 < end && ranks[corner + 1] === ranks[corner]) continue;
      if (change === 0) cross(x, ranks[corner], 0);
      else raise(x, ranks[corner], ranks[corner + 1], change);
    }
    for (let corner = first; corner < end; corner++) line.dropIfLevel(ranks[corner]);
  }
  return boundary.finish();
}
