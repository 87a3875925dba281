import { boxAround, Edges, type FlatView } from '@stripline/plugin-layout/geometry';
import { AXES } from '../shifters/frame.ts';
import type { Shifters } from '../shifters/shifters.ts';
import type { Range } from './ranges.ts';

/** On each axis, the places where a cut would widen a feature, or cross a rigid shape or a slanted edge. */
export function forbiddenPlaces(
  view: FlatView,
  shifters: Shifters,
  rigidLayers: readonly string[],
): Range[][] {
  const forbidden: Range[][] = [[], []];
  const forbid = (points: ArrayLike<number>): void => {
    const box = boxAround(points);
    for (const axis of AXES) forbidden[axis].push([box[axis], box[axis + 2]]);
  };
  for (let low = 0; low < shifters.count; low += 2) {
    forbidden[shifters.axisOf(low)].push([shifters.base(low), shifters.base(low + 1)]);
  }
  for (const [outline] of view.polygons(...rigidLayers)) forbid(outline);
  const edges = Edges.of(view.polygons(...view.layers));
  for (let edge = 0; edge < edges.count; edge++) {
    if (edges.isSlanted(edge)) {
      forbid([edges.x0[edge], edges.y0[edge], edges.x1[edge], edges.y1[edge]]);
    }
  }
  return forbidden;
}
