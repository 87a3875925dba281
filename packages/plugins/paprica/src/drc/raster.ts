// A layout's layers as planes.

import { inputError, type Size } from '@stripline/core/sdk';
import type { Layout, RuleFile } from '@stripline/plugin-layout';
import {
  type Box,
  canonicalLayer,
  FlatView,
  type Grid,
  gridAround,
  isEmptyBox,
  type Polygons,
  rasterize,
  someOf,
  tidy,
  unionOfBoxes,
  Units,
} from '@stripline/plugin-layout/geometry';
import { type Area, type Plane, strideOf, WORD_BITS } from '../block/plane.ts';
import type { DrawnLayer } from './tasks.ts';

const MOST_CELLS = 2 ** 31;

function expectRoom({ width, height }: Size): void {
  if (width * height <= MOST_CELLS) return;
  const message = `The raster would be ${width}x${height}, over the limit of ${MOST_CELLS} cells.`;
  throw inputError(
    'image-too-large',
    message,
    'Use a coarser grid, or check one --cell at a time.',
  );
}

/** The grid over a layout's declared layers, padded by the longest distance. */
export class Raster {
  readonly view: FlatView;
  readonly units: Units;
  readonly grid: Grid;
  /** The declared layers that have no shape. */
  readonly emptyLayers: readonly string[];

  constructor(layout: Layout, file: RuleFile, cell?: string, warn?: (message: string) => void) {
    this.view = new FlatView(layout, cell, warn);
    this.units = new Units(layout.dbu);
    const drawn = [...file.layers.values()].filter((layer) => 'sources' in layer);
    const boxes = drawn.map((layer) => this.polygonsOf(layer).box());
    const empty = drawn.filter((_, at) => isEmptyBox(boxes[at]));
    const ownLayers = `Its own are: ${someOf(this.view.layers) || 'none'}.`;
    if (empty.length === drawn.length) {
      const message = `The layout has no shape on any layer of ${file.lastLine.file}.`;
      throw inputError('empty-layout', message, ownLayers);
    }
    for (const { name, sources, line } of empty) {
      const layer = `${name} (${sources.join(' ')})`;
      warn?.(
        `${line.file}:${line.number}: the layout has no shape on the layer ${layer}. ${ownLayers}`,
      );
    }
    this.emptyLayers = empty.map(({ name }) => name);
    const padding = Math.max(...file.rules.map(({ distance }) => distance));
    this.grid = gridAround(unionOfBoxes(boxes), this.units.fromMicrometres(file.grid), padding);
    expectRoom(this.grid);
  }

  get size(): Size {
    return { width: this.grid.width, height: this.grid.height };
  }

  /** The top left corner, in cells, with y up. */
  get origin(): [x: number, y: number] {
    const { left, bottom, pixel, height } = this.grid;
    return [tidy(left / pixel), tidy(bottom / pixel) + height];
  }

  /** They are flattened anew each time, so that only one layer's are ever in memory. */
  polygonsOf({ sources }: DrawnLayer): Polygons {
    return this.view.polygons(...new Set(sources.map(canonicalLayer)));
  }

  planeOf(polygons: Polygons): Plane {
    // A grid as wide as a plane's rows gives a bitmap with a plane's stride.
    const width = WORD_BITS * strideOf(this.grid.width);
    return rasterize(polygons, { ...this.grid, width }).words;
  }

  /** A vertex that is off the grid or ends a slanted edge, in micrometres, if there is one. */
  findInexact(polygons: Polygons): number[] | undefined {
    const { pixel } = this.grid;
    const isOnGrid = (length: number): boolean =>
      length % pixel === 0 || Number.isInteger(tidy(length / pixel));
    for (let index = 0; index < polygons.ringCount; index++) {
      const ring = polygons.ring(index);
      for (let from = ring.length - 2, to = 0; to < ring.length; from = to, to += 2) {
        const isSquare = ring[from] === ring[to] || ring[from + 1] === ring[to + 1];
        if (isSquare && isOnGrid(ring[to]) && isOnGrid(ring[to + 1])) continue;
        return [ring[to], ring[to + 1]].map((length) => this.units.micrometres(length));
      }
    }
    return undefined;
  }

  /** Some cells, in database units. */
  boxOf({ x, y, width, height }: Area): Box {
    const { left, bottom, pixel, height: rows } = this.grid;
    const [x0, y1] = [left + x * pixel, bottom + (rows - y) * pixel];
    return [x0, y1 - height * pixel, x0 + width * pixel, y1];
  }
}
