import type { OperationContext, Outcome } from '@stripline/core/sdk';
import { type Box, unionOfBoxes } from '../geometry/box.ts';
import type { Polygons } from '../geometry/polygons.ts';
import { FlatView } from '../model/flatten.ts';
import { findLayers } from '../model/layers.ts';
import { flatLayout, type Layout } from '../model/layout.ts';
import { Units } from '../model/units.ts';
import type { InfoParameters } from '../operations/layout-info.ts';

export function figuresOf(merged: Polygons, units: Units) {
  return {
    areaUm2: units.squareMicrometres(merged.area()),
    polygons: merged.count,
    holes: merged.holeCount,
    vertices: merged.vertexCount,
  };
}

export function measure(
  layout: Layout,
  params: InfoParameters,
  context: OperationContext,
): Outcome {
  const view = new FlatView(layout, params.cell, (message) => context.warn(message));
  const layers = params.layers ? findLayers('--layers', params.layers, view.layers) : view.layers;
  view.expectRoomFor(layers);
  const units = new Units(layout.dbu);
  const figures = new Map<string, object>();
  const polygons = new Map<string, Polygons>();
  const boxes: Box[] = [];
  for (const [done, layer] of layers.entries()) {
    context.progress({ label: 'layers', done, total: layers.length });
    const merged = view.merged(layer);
    if (merged.count === 0) continue;
    const box = merged.box();
    boxes.push(box);
    figures.set(layer, { ...figuresOf(merged, units), bbox: units.boxInMicrometres(box) });
    if (context.wants('output')) polygons.set(layer, merged);
  }
  return {
    output: context.wants('output')
      ? flatLayout(layout.dbu, view.top.name, { polygons })
      : undefined,
    result: {
      format: layout.format,
      dbu: layout.dbu,
      top: view.top.name,
      cells: layout.cells.length,
      bbox: units.boxInMicrometres(unionOfBoxes(boxes)),
      layers: Object.fromEntries(figures),
    },
  };
}
