// Splits edges until they meet only at their ends, or coincide. Crossings go to the nearest grid
// point, after Hobby, "Practical segment intersection with finite precision output".

import { remember } from '@stripline/core/sdk';
import type { BoxIndex } from './box.ts';
import { Edges } from './edges.ts';

/**
 * At first only crossings attract edges, so that sound input is left as it is. That may go on making
 * new crossings. After so many rounds vertices attract too, which Hobby proves to leave none.
 */
const GENTLE_ROUNDS = 8;

type Point = readonly [x: number, y: number];

/** The points that each edge must pass through. */
class Stops {
  readonly ofEdge = new Map<number, Point[]>();
  readonly #edges: Edges;

  constructor(edges: Edges) {
    this.#edges = edges;
  }

  add(edge: number, x: number, y: number): void {
    const { x0, y0, x1, y1 } = this.#edges;
    if ((x === x0[edge] && y === y0[edge]) || (x === x1[edge] && y === y1[edge])) return;
    remember(this.ofEdge, edge, (): Point[] => []).push([x, y]);
  }

  /** For a point on the edge's line. */
  addIfWithin(edge: number, x: number, y: number): void {
    const { x0, y0, x1, y1 } = this.#edges;
    const isWithin = (x - x0[edge]) * (x - x1[edge]) + (y - y0[edge]) * (y - y1[edge]) < 0;
    if (isWithin) this.add(edge, x, y);
  }
}

/** The grid point nearest to where two edges cross. Halves round up. */
function crossingOf(edges: Edges, a: number, b: number): Point {
  const [[ax, ay, ax1, ay1], [bx, by, bx1, by1]] = [a, b].map((edge) =>
    [edges.x0, edges.y0, edges.x1, edges.y1].map((column) => BigInt(column[edge])),
  );
  const across = (ax1 - ax) * (by1 - by) - (ay1 - ay) * (bx1 - bx);
  const along = (bx - ax) * (by1 - by) - (by - ay) * (bx1 - bx);
  const rounded = (from: bigint, to: bigint): number => {
    const [above, below] = [2n * (to - from) * along + across, 2n * across];
    const isInexactAndNegative = above % below !== 0n && above < 0n !== below < 0n;
    return Number(from + above / below) - Number(isInexactAndNegative);
  };
  return [rounded(ax, ax1), rounded(ay, ay1)];
}

/** Whether an edge whose box holds a grid point passes through the points that round to it. */
function passesPixel(edges: Edges, edge: number, x: number, y: number): boolean {
  const lowerLeft = edges.sideOf(edge, x - 0.5, y - 0.5);
  const upperRight = edges.sideOf(edge, x + 0.5, y + 0.5);
  const otherDiagonal = edges.sideOf(edge, x - 0.5, y + 0.5) * edges.sideOf(edge, x + 0.5, y - 0.5);
  return lowerLeft === 0 || lowerLeft * upperRight < 0 || otherDiagonal < 0;
}

/** Stops `a` and `b` at each other's ends. Returns whether they cross elsewhere. */
function meet(edges: Edges, a: number, b: number, stops: Stops): boolean {
  const straddles = (edge: number, other: number): boolean => {
    const { x0, y0, x1, y1 } = edges;
    const tail = edges.sideOf(edge, x0[other], y0[other]);
    const head = edges.sideOf(edge, x1[other], y1[other]);
    if (tail === 0) stops.addIfWithin(edge, x0[other], y0[other]);
    if (head === 0) stops.addIfWithin(edge, x1[other], y1[other]);
    return tail * head < 0;
  };
  const first = straddles(a, b);
  return straddles(b, a) && first;
}

/** Looks at the pairs that include one of the first `fresh` edges. The rest are known to be sound. */
function findStops(edges: Edges, index: BoxIndex, fresh: number, isGentle: boolean): Stops {
  const { x0, y0, x1, y1, count } = edges;
  const stops = new Stops(edges);
  const attracted = new Set<string>();
  const attract = ([x, y]: Point): void => {
    if (attracted.has(`${x} ${y}`)) return;
    attracted.add(`${x} ${y}`);
    for (const edge of index.search(x, y, x, y)) {
      if (passesPixel(edges, edge, x, y)) stops.add(edge, x, y);
    }
  };
  for (let a = 0; a < fresh; a++) {
    for (const b of index.search(x0[a], y0[a], x1[a], y1[a])) {
      if (b > a && meet(edges, a, b, stops)) attract(crossingOf(edges, a, b));
    }
  }
  if (!isGentle && attracted.size > 0) {
    for (let edge = 0; edge < count; edge++) attract([x0[edge], y0[edge]]);
  }
  return stops;
}

/** The pieces come first in the result, and `fresh` counts them. */
function splitAt(edges: Edges, stops: Stops): { edges: Edges; fresh: number } {
  const { x0, y0, x1, y1, weight, count } = edges;
  const split = new Edges(count + 2 * stops.ofEdge.size);
  for (const [edge, points] of stops.ofEdge) {
    const [right, up] = [Math.sign(x1[edge] - x0[edge]), Math.sign(y1[edge] - y0[edge])];
    points.sort((a, b) => (a[0] - b[0]) * right + (a[1] - b[1]) * up);
    let from: Point = [x0[edge], y0[edge]];
    for (const to of [...points, [x1[edge], y1[edge]] as const]) {
      split.add(...from, ...to, weight[edge]);
      from = to;
    }
  }
  const fresh = split.count;
  for (let edge = 0; edge < count; edge++) {
    if (!stops.ofEdge.has(edge)) split.add(x0[edge], y0[edge], x1[edge], y1[edge], weight[edge]);
  }
  return { edges: split, fresh };
}

export function snapEdges(given: Edges): Edges {
  let state = { edges: given, fresh: given.count };
  for (let round = 0; ; round++) {
    const { edges, fresh } = state;
    const stops = findStops(edges, edges.index(), fresh, round < GENTLE_ROUNDS);
    if (stops.ofEdge.size === 0) return edges;
    state = splitAt(edges, stops);
  }
}
