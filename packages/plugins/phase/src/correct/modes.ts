// Takes a layout apart into tiles for each mode, and puts the corrected ones together again.

import { remember } from '@stripline/core/sdk';
import {
  type Cell,
  createCell,
  flatLayout,
  type Instance,
  type Layout,
} from '@stripline/plugin-layout';
import { type Box, expandArray, FlatView, shapeCount } from '@stripline/plugin-layout/geometry';
import { AXES } from '../shifters/frame.ts';
import type { Corrector, Settings, Survey } from './corrector.ts';
import { inPlace, type Piece, placeBox, type Tile } from './piece.ts';
import { layoutOf, type Region, tileOf, viewOf } from './region.ts';
import { splitAlong, TreeCorrector } from './tree.ts';

export interface Correction {
  readonly layout: Layout;
  readonly inserted: readonly Box[];
  /** The conflicts that the cells would not have by themselves. */
  readonly outside: number;
  readonly reroute: boolean;
  /** The input less its dropped routing, which must not count as area saved. */
  readonly unrouted?: FlatView;
}

export function unchanged({ layout, cells, top }: FlatView): Correction {
  return { layout: { ...layout, cells, top }, inserted: [], outside: 0, reroute: false };
}

export async function correctFlat({ view }: Survey, corrector: Corrector): Promise<Correction> {
  const { name, polygons, labels, inserted } = await corrector.correctTile(tileOf(view), AXES);
  const layout = { ...view.layout, ...flatLayout(view.layout.dbu, name, { polygons, labels }) };
  return { layout, inserted, outside: 0, reroute: false };
}

/** The cells of the block. An instance with no outline and no features, as a via, is routing. */
function placedCells({ layout, top }: FlatView, { layer, boundaryLayer }: Settings): Instance[] {
  const verdicts = new Map<Cell, boolean>();
  const isOfBlock = (cell: Cell): boolean =>
    new FlatView(layout, cell).layers.some(
      (each) => boundaryLayer === undefined || each === boundaryLayer || each === layer,
    );
  return top.instances.filter(({ cell }) => remember(verdicts, cell, () => isOfBlock(cell)));
}

/** An instance at an odd angle or size becomes a tile of its own. */
function piecesOf(instances: readonly Instance[], { layout, boundaryLayer }: Settings): Region {
  const tiles = new Map<Cell, Tile>();
  const flatten = (cell: Cell): Tile => tileOf(new FlatView(layout, cell), boundaryLayer);
  const pieceOf = ({ cell, ...placement }: Instance): Piece =>
    placement.angle % 90 === 0 && placement.magnification === 1
      ? { ...placement, tile: remember(tiles, cell, () => flatten(cell)) }
      : inPlace(flatten(createCell(cell.name, { instances: [{ ...placement, cell }] })));
  return instances.flatMap((instance) => Array.from(expandArray(instance), pieceOf));
}

async function conflictsWithin(pieces: Region, corrector: Corrector): Promise<number> {
  const surveys = new Map<Tile, Promise<Survey>>();
  let total = 0;
  for (const { tile } of pieces) {
    const survey = () => corrector.survey(viewOf([inPlace(tile)], corrector.settings.layout));
    total += (await remember(surveys, tile, survey)).removed.length;
  }
  return total;
}

export async function correctTree(
  { view, removed }: Survey,
  corrector: Corrector,
  warn: (message: string) => void,
): Promise<Correction> {
  const { top, layout } = view;
  const instances = placedCells(view, corrector.settings);
  const pieces = piecesOf(instances, corrector.settings);
  if (pieces.length > 1 && AXES.every((axis) => splitAlong(pieces, axis).length === 1)) {
    warn("The cells' outlines overlap, so they are cut as one. Give a --boundary-layer.");
  }
  const outside = Math.max(0, removed.length - (await conflictsWithin(pieces, corrector)));
  const region = pieces.length > 0 ? await new TreeCorrector(corrector).correct(pieces) : [];
  if (corrector.cuts === 0) return { ...unchanged(view), outside };
  if (shapeCount(top) + top.labels.length > 0 || instances.length < top.instances.length) {
    warn(`The cells have moved, so the routing and labels of ${top.name} are dropped.`);
  }
  const inserted = region.flatMap((piece) =>
    piece.tile.inserted.map((box) => placeBox(box, piece)),
  );
  const unrouted = viewOf(pieces, layout);
  return { layout: layoutOf(region, layout, top.name), inserted, outside, reroute: true, unrouted };
}
