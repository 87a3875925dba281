// No new contact, and no gap or neck below the smaller of its limit and its input value.

import type { Proposal, ProposedEdge } from '../fit/propose.ts';
import type { Samples } from '../fit/samples.ts';
import {
  boxNear,
  distanceTo,
  dot,
  type Gap,
  gapBetween,
  type Point,
  type Segment,
  sideOf,
} from '../geometry/segment.ts';
import type { Outline, Scene } from '../scene/scene.ts';
import { sampleNearest } from './fault.ts';

const SLACK = 1e-9;

function narrowestBetween(these: readonly Segment[], those: readonly Segment[]): number {
  let narrowest = Infinity;
  for (const one of these) {
    for (const other of those) narrowest = Math.min(narrowest, gapBetween(one, other).length);
  }
  return narrowest;
}

/** The input edges that may have moved to a place. */
function inputNear({ input, reach }: Outline, place: Point): Segment[] {
  return input.within(boxNear({ from: place, to: place }, reach));
}

/** The same, among only those that one edge stands for. */
function stepsNear(samples: Samples, edge: ProposedEdge, place: Point, reach: number): Segment[] {
  const steps: Segment[] = [];
  for (let at = edge.first; at < edge.first + Math.max(1, edge.steps); at++) {
    const step = { from: samples.point(at), to: samples.point(at + Math.min(1, edge.steps)) };
    if (distanceTo(step, place) <= reach + SLACK) steps.push(step);
  }
  return steps;
}

function isTooNarrow(gap: Gap, limit: number, inputGap: () => number): boolean {
  return gap.length === 0 || (gap.length < limit - SLACK && gap.length < inputGap() - SLACK);
}

/** Kept edges need no test: whatever else has moved was tested against them. */
export function* neighbourFaults({ samples, contour }: Proposal, outline: Outline, scene: Scene) {
  for (const edge of contour.edges.filter(({ isKept }) => !isKept)) {
    const box = boxNear(edge, scene.largestClearance);
    for (const neighbour of scene.neighbours(outline, box)) {
      for (const other of neighbour.current.within(box)) {
        const gap = gapBetween(edge, other);
        const inputGap = (): number =>
          narrowestBetween(inputNear(outline, gap.from), inputNear(neighbour, gap.to));
        if (!isTooNarrow(gap, scene.clearance(outline, neighbour), inputGap)) continue;
        yield sampleNearest(samples, edge, gap.from);
      }
    }
  }
}

/** Only edges that run against each other make a neck, across the inside, or a notch. */
function limitBetween(a: Segment, b: Segment, gap: Gap, { rules }: Scene): number {
  if (dot(a, b) >= 0) return 0;
  const sides = [sideOf(a, gap.to), sideOf(b, gap.from)];
  const asNeck = sides.some((side) => side >= 0) ? rules.minWidth : 0;
  return Math.max(asNeck, sides.some((side) => side <= 0) ? rules.minSpace : 0);
}

export function* selfFaults({ samples, contour }: Proposal, { reach }: Outline, scene: Scene) {
  const { edges } = contour;
  for (const [at, edge] of edges.entries()) {
    const next = edges[(at + 1) % edges.length];
    if (sideOf(edge, next.to) === 0 && dot(edge, next) < 0) yield next.first;
    if (edge.isKept) continue;
    for (const other of contour.within(boxNear(edge, scene.largestClearance))) {
      if (other === edge || other === next || other === edges.at(at - 1)) continue;
      const gap = gapBetween(edge, other);
      const inputGap = (): number =>
        narrowestBetween(
          stepsNear(samples, edge, gap.from, reach),
          stepsNear(samples, other, gap.to, reach),
        );
      if (!isTooNarrow(gap, limitBetween(edge, other, gap, scene), inputGap)) continue;
      yield sampleNearest(samples, edge, gap.from);
    }
  }
}
