// Fills a gap that opens between cells, so that the rails and wells that abutted stay whole.

import { remember } from '@stripline/core/sdk';
import { UNMOVED } from '@stripline/plugin-layout';
import { type Box, Edges, type FlatView, Polygons } from '@stripline/plugin-layout/geometry';
import type { Cut } from './cover.ts';
import { type Piece, type Tile, withSpan } from './piece.ts';
import { intersectionOf, type Range } from './ranges.ts';

/** Where merged polygons cover a line across an axis. It is off the grid, and meets no slanted edge. */
function sectionOf(merged: Polygons, axis: number, line: number): Range[] {
  const { x0, y0, x1, y1, count } = Edges.of(merged);
  const [from, to, across] = axis === 0 ? [x0, x1, y0] : [y0, y1, x0];
  const crossings: number[] = [];
  for (let edge = 0; edge < count; edge++) {
    const [startsBefore, endsBefore] = [from[edge] < line, to[edge] < line];
    if (startsBefore !== endsBefore) crossings.push(across[edge]);
  }
  crossings.sort((a, b) => a - b);
  return crossings.flatMap((start, at): Range[] =>
    at % 2 === 0 ? [[start, crossings[at + 1]]] : [],
  );
}

/** Makes filler cells. Those that are alike share a tile. */
export class Bridges {
  readonly #tiles = new Map<string, Tile>();

  /** For the gap that `cut` opens across `extent`, between what lies before it and after it. */
  across(before: FlatView, after: FlatView, { axis, at, width }: Cut, extent: Box): Piece {
    const [x, y] = withSpan(extent, axis, at, at);
    const outline = withSpan([0, 0, extent[2] - x, extent[3] - y], axis, 0, width);
    const [other, origin] = axis === 0 ? [1 as const, y] : [0 as const, x];
    const bridges = before.layers.map((layer) => {
      const shared = intersectionOf(
        sectionOf(before.merged(layer), axis, at - 0.5),
        sectionOf(after.merged(layer), axis, at + 0.5),
      );
      return [
        layer,
        shared.map(([from, to]) => withSpan(outline, other, from - origin, to - origin)),
      ] as const;
    });
    const needed = bridges.filter(([, boxes]) => boxes.length > 0);
    const tile = remember(this.#tiles, JSON.stringify([outline, needed]), () => ({
      name: 'PHASE_FILL',
      polygons: new Map(needed.map(([layer, boxes]) => [layer, Polygons.ofBoxes(boxes)])),
      labels: [],
      outline,
      inserted: [outline],
    }));
    return { ...UNMOVED, x, y, tile };
  }
}
