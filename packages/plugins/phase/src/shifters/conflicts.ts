import { type Box, BoxIndex, type Polygons } from '@stripline/plugin-layout/geometry';
import { FIXED, SignedGraph } from '../graph/signed-graph.ts';
import { AXES, type Axis, boundaryOf, Frame } from './frame.ts';
import type { PhaseRules } from './rules.ts';
import { findShifters, type Shifters } from './shifters.ts';
import { hasChannel, hasSightLine } from './view.ts';

/** A layer's shifters, and the pairs of them that must share a phase. */
export interface Conflicts {
  readonly shifters: Shifters;
  /** Two numbers to a pair. */
  readonly pairs: readonly number[];
  readonly hasSlantedEdges: boolean;
}

function areInConflict(
  shifters: Shifters,
  a: number,
  b: number,
  frames: readonly Frame[],
  space: number,
) {
  const gapX = shifters.gap(a, b, 0);
  const gapY = shifters.gap(a, b, 1);
  if (gapX <= 0 && gapY <= 0) return true;
  if (Math.max(gapX, 0) ** 2 + Math.max(gapY, 0) ** 2 >= space ** 2) return false;
  if (shifters.hidesBehindFeature(a, b) || shifters.hidesBehindFeature(b, a)) return false;
  if (gapX < 0 || gapY < 0) return hasChannel(shifters, a, b, frames[gapX < 0 ? 0 : 1]);
  return hasSightLine(shifters, a, b, frames[0]);
}

export function findConflicts(merged: Polygons, rules: PhaseRules): Conflicts {
  const boundary = boundaryOf(merged);
  const frames = AXES.map((axis) => new Frame(boundary, axis));
  const shifters = findShifters(merged, frames, rules);
  const space = rules.shifterSpace;
  const index = new BoxIndex(shifters.features, (feature) => shifters.boxOfPair(feature, 0));
  const pairs: number[] = [];
  for (let feature = 0; feature < shifters.features; feature++) {
    const [left, bottom, right, top] = shifters.boxOfPair(feature, space);
    for (const other of index.search(left, bottom, right, top)) {
      if (other <= feature) continue;
      for (let sides = 0; sides < 4; sides++) {
        const a = 2 * feature + (sides >> 1);
        const b = 2 * other + (sides & 1);
        if (areInConflict(shifters, a, b, frames, space)) pairs.push(a, b);
      }
    }
  }
  return { shifters, pairs, hasSlantedEdges: !boundary.edges.isRectilinear() };
}

/** Edge `f` is feature `f`, and the pairs follow in order. */
export function graphOf(
  { shifters, pairs }: Conflicts,
  weightOf: (a: number, b: number, pair: number) => number = () => 1,
): SignedGraph {
  const graph = new SignedGraph(shifters.count);
  for (let low = 0; low < shifters.count; low += 2) graph.add(low, low + 1, 1, FIXED);
  for (let at = 0; at < pairs.length; at += 2) {
    graph.add(pairs[at], pairs[at + 1], 0, weightOf(pairs[at], pairs[at + 1], at / 2));
  }
  return graph;
}

/** The gap between two shifters, or their overlap; grown by `margin`, so that it has area. */
export function markerOf(shifters: Shifters, a: number, b: number, margin: number): Box {
  const [[left, right], [bottom, top]] = AXES.map((axis: Axis) => {
    const low = Math.max(shifters.low(a, axis), shifters.low(b, axis));
    const high = Math.min(shifters.high(a, axis), shifters.high(b, axis));
    return [Math.min(low, high) - margin, Math.max(low, high) + margin];
  });
  return [left, bottom, right, top];
}
