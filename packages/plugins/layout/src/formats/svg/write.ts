// One translucent group a layer. Each cell is drawn once for each layer, and placed by <use>.

import { lookUp } from '@stripline/core/sdk';
import { type Box, growBox, isEmptyBox } from '../../geometry/box.ts';
import { boxesOfCells } from '../../model/extent.ts';
import { ownPolygons } from '../../model/flatten.ts';
import {
  cellsUnder,
  chooseTop,
  expectWithinLimit,
  flatTotals,
  shapeCount,
} from '../../model/hierarchy.ts';
import { layersIn } from '../../model/layers.ts';
import type { Cell, Layout } from '../../model/layout.ts';
import { copiesIn, expandArray, transformOf } from '../../model/transform.ts';
import { drawFigure } from './figure.ts';
import {
  colourOf,
  escape,
  FLIP,
  openLayer,
  openPicture,
  pathsOf,
  pixelOf,
  textAt,
} from './markup.ts';

const MARGIN_PIXELS = 15;
const LABEL_PIXELS = 12;
/** Shared among the layers, so that the lowest of many still shows. */
const TOTAL_OPACITY = 2;

/** `cells` ends with the top, and `prefix` keeps this layer's ids apart from the others'. */
function* drawLayer(layout: Layout, cells: readonly Cell[], layer: string, prefix: string) {
  const totals = flatTotals(cells, (cell) => shapeCount(cell, [layer]));
  const drawn = cells.filter((cell) => lookUp(totals, cell) > 0);
  const ids = new Map(drawn.map((cell, index) => [cell, `${prefix}c${index}`]));
  for (const cell of drawn) {
    const isTop = cell === cells.at(-1);
    if (!isTop) yield `<defs><g id="${ids.get(cell)}"><title>${escape(cell.name)}</title>\n`;
    yield* pathsOf(ownPolygons(layout, cell, layer));
    for (const instance of cell.instances.filter((each) => ids.has(each.cell))) {
      for (const copy of expandArray(instance)) {
        const { xx, yx, xy, yy, dx, dy } = transformOf(copy);
        const matrix = [xx, yx, xy, yy, dx, dy].join(' ');
        yield `<use xlink:href="#${ids.get(copy.cell)}" transform="matrix(${matrix})"/>\n`;
      }
    }
    if (!isTop) yield '</g></defs>\n';
  }
}

function* drawCells(layout: Layout): Generator<string> {
  const top = chooseTop(layout);
  const cells = cellsUnder(top);
  const layers = layersIn(cells, { withLabels: true });
  const copies = cells.flatMap(({ instances }) => instances.map(copiesIn));
  const calls = copies.reduce((sum, count) => sum + count, 0);
  expectWithinLimit(layout, calls, 'calls');
  const extent = lookUp(boxesOfCells(layout, cells), top);
  const box: Box = isEmptyBox(extent) ? [0, 0, 1, 1] : extent;
  yield openPicture(growBox(box, MARGIN_PIXELS * pixelOf(box)), top.name);
  yield `<g transform="${FLIP}">\n`;
  for (const [index, layer] of layers.entries()) {
    yield openLayer(layer, colourOf(index), {
      opacity: TOTAL_OPACITY / Math.max(layers.length, 5),
    });
    yield* drawLayer(layout, cells, layer, `l${index}`);
    // Only the top's labels are shown: those of every cell would hide the shapes.
    for (const { x, y, text } of top.labels.filter((label) => label.layer === layer)) {
      yield textAt(x, y, LABEL_PIXELS * pixelOf(box), text);
    }
    yield '</g>\n';
  }
  yield '</g>\n</svg>\n';
}

export function write(layout: Layout): Iterable<string> {
  return layout.figure ? drawFigure(layout.figure()) : drawCells(layout);
}
