// Joins a polygon's holes to its outline, for formats that have none. No vertex moves.

import { remember } from '@stripline/core/sdk';
import { Edges } from './edges.ts';
import { LeftRay } from './left-ray.ts';
import { link, type Links } from './links.ts';
import type { Polygons } from './polygons.ts';
import { snapEdges } from './snap.ts';
import { sortPoints } from './sort.ts';

type Point = readonly [x: number, y: number];

/** From a point of one edge to the tail of a hole's first edge. */
interface CutLine {
  readonly foot: Point;
  readonly hole: number;
}

/** Where a horizontal line meets an edge; or the edge's left end, if that place is off the grid. */
function footOn(edges: Edges, edge: number, y: number): Point {
  const { x0, y0, x1, y1 } = edges;
  const x = Math.round(x0[edge] + ((x1[edge] - x0[edge]) * (y - y0[edge])) / (y1[edge] - y0[edge]));
  if (edges.sideOf(edge, x, y) === 0) return [x, y];
  return x0[edge] < x1[edge] ? [x0[edge], y0[edge]] : [x1[edge], y1[edge]];
}

function walkFrom(first: number, { next }: Links): number[] {
  const walk = [first];
  for (let edge = next[first]; edge !== first; edge = next[edge]) walk.push(edge);
  return walk;
}

/** The cut lines that leave each edge, in the order in which it meets them. */
function planCuts(edges: Edges, links: Links, order: Uint32Array): Map<number, CutLine[]> {
  const { x0, y0 } = edges;
  const ray = new LeftRay(edges, y0.subarray(0, edges.count));
  const cuts = new Map<number, CutLine[]>();
  const seen = new Uint8Array(edges.count);
  for (const first of order) {
    if (seen[first]) continue;
    for (const edge of walkFrom(first, links)) seen[edge] = 1;
    if (first === order[0]) continue;
    const met = ray.firstEdge(x0[first], y0[first]);
    const foot = footOn(edges, met, y0[first]);
    remember(cuts, met, (): CutLine[] => []).push({ foot, hole: first });
  }
  for (const lines of cuts.values()) {
    lines.sort((a, b) => b.foot[1] - a.foot[1] || y0[b.hole] - y0[a.hole]);
  }
  return cuts;
}

/** One ring that fills the same area as one merged polygon. */
export function joinHoles(polygon: Polygons): number[] {
  // A hole that touches another ring shares its walk, and so needs no cut line.
  const edges = snapEdges(Edges.of(polygon));
  const links = link(edges);
  const order = sortPoints(edges.x0.subarray(0, edges.count), edges.y0.subarray(0, edges.count));
  const cuts = planCuts(edges, links, order);
  const tailOf = (edge: number): Point => [edges.x0[edge], edges.y0[edge]];
  const ring: number[] = [];
  // Holes may chain too deeply for recursion. These are the edges and points still due, last first.
  const due: (number | Point)[] = walkFrom(order[0], links).reverse();
  for (let step = due.pop(); step !== undefined; step = due.pop()) {
    const [x, y] = typeof step === 'number' ? tailOf(step) : step;
    if (x !== ring.at(-2) || y !== ring.at(-1)) ring.push(x, y);
    if (typeof step !== 'number') continue;
    for (const { foot, hole } of cuts.get(step)?.toReversed() ?? []) {
      due.push(foot, tailOf(hole));
      for (const edge of walkFrom(hole, links).reverse()) due.push(edge);
      due.push(foot);
    }
  }
  return ring[0] === ring.at(-2) && ring[1] === ring.at(-1) ? ring.slice(0, -2) : ring;
}
