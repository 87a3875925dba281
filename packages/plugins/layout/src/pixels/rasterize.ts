import { inputError, type OperationContext, type Outcome } from '@stripline/core/sdk';
import type { Polygons } from '../geometry/polygons.ts';
import { type Grid, gridAround, rasterize, unpackBitmap } from '../geometry/raster.ts';
import { tidy } from '../geometry/rounding.ts';
import { type Mask, trace } from '../geometry/trace.ts';
import { FlatView } from '../model/flatten.ts';
import { flatLayout, type Layout } from '../model/layout.ts';
import { Units } from '../model/units.ts';
import type { RasterizeParameters } from '../operations/rasterize.ts';

const MOST_PIXELS = 2 ** 31;

function gridFor(merged: Polygons, params: RasterizeParameters, units: Units): Grid {
  const pixel = units.fromMicrometres(params.pixel);
  if (!params.window) {
    if (merged.count > 0) return gridAround(merged.box(), pixel, params.margin);
    throw inputError(
      'empty-layout',
      'The layer has no area.',
      'Give a --window, or another --layer.',
    );
  }
  const [x0, y0, x1, y1] = params.window.map((length) => units.fromMicrometres(length));
  const grid = gridAround([0, 0, tidy(x1 - x0), tidy(y1 - y0)], pixel, params.margin);
  return { ...grid, left: tidy(x0 + grid.left), bottom: tidy(y0 + grid.bottom) };
}

function expectRoom({ width, height }: Grid, pixel: number): void {
  if (width * height <= MOST_PIXELS) return;
  const enough = (1.1 * pixel * Math.sqrt((width * height) / MOST_PIXELS)).toPrecision(2);
  throw inputError(
    'image-too-large',
    `The image would be ${width}x${height}, over the limit of ${MOST_PIXELS} pixels.`,
    `Use --pixel ${Number(enough)} or more, or a smaller --window or --margin.`,
  );
}

/** The pixels that were set, under the outline that set them. */
function drawingOf(dbu: number, merged: Polygons, mask: Mask, grid: Grid): Layout {
  const traced = trace({ ...mask, data: mask.data.map((level) => level & 1) });
  const pixels = traced.withPoints(
    traced.points.map((steps, at) => steps * grid.pixel + (at % 2 ? grid.bottom : grid.left)),
  );
  const layers = [
    { title: 'pixels', polygons: pixels },
    { title: 'shapes', polygons: merged, colour: 'black', isHollow: true },
  ];
  const polygons = new Map([['1/0', pixels.withPoints(pixels.points.map(Math.round))]]);
  return { ...flatLayout(dbu, 'TOP', { polygons }), figure: () => [{ title: 'Raster', layers }] };
}

export function drawLayer(
  layout: Layout,
  params: RasterizeParameters,
  context: OperationContext,
): Outcome {
  const view = new FlatView(layout, params.cell, (message) => context.warn(message));
  const merged = view.merged(view.chooseLayer(params.layer));
  const units = new Units(layout.dbu);
  const grid = gridFor(merged, params, units);
  expectRoom(grid, params.pixel);
  const { width, height } = grid;
  const { data, setPixels } = unpackBitmap(rasterize(merged, grid));
  const output = { width, height, channels: 1, type: 'u8', data, bilevel: true };
  const origin = [grid.left, grid.bottom].map((length) => units.micrometres(length));
  return {
    output,
    drawing: context.wants('drawing') ? drawingOf(layout.dbu, merged, output, grid) : undefined,
    result: { width, height, pixel: params.pixel, origin, setPixels },
  };
}
