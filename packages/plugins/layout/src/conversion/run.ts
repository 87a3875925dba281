import { lookUp, type OperationContext, type Outcome } from '@stripline/core/sdk';
import { cifCellNames, cifLayerNames, gdsLayerNames } from '../formats/names.ts';
import { FlatView } from '../model/flatten.ts';
import { cellsUnder, chooseTop, shapeCount } from '../model/hierarchy.ts';
import { findLayers, layersIn } from '../model/layers.ts';
import { type Cell, createCell, type Layout } from '../model/layout.ts';
import { renameLayers } from '../model/rename.ts';
import { copiesIn } from '../model/transform.ts';
import type { ConvertParameters } from '../operations/layout-convert.ts';

function flattened(layout: Layout): Layout {
  const view = new FlatView(layout);
  view.expectRoomFor(view.layers);
  const polygons = new Map(view.layers.map((layer) => [layer, view.polygons(layer)]));
  const top = createCell(view.top.name, { polygons, labels: view.labels() });
  return { ...layout, cells: [top], top };
}

function keepLayers(layout: Layout, names: readonly string[]): Layout {
  const kept = findLayers('--layers', names, layersIn(layout.cells, { withLabels: true }));
  return renameLayers(layout, (layer) => (kept.includes(layer) ? layer : undefined));
}

/** Each layer's name in the output, by its name in the input. */
function outputNamesOf(layout: Layout, format: string | undefined): Record<string, string> {
  const namer = { gds: gdsLayerNames, cif: cifLayerNames }[String(format)];
  const layers = layersIn(layout.cells, { withLabels: true });
  const written = namer?.(layout) ?? new Map(layers.map((layer) => [layer, layer]));
  const renamed = Object.entries(layout.renamed ?? {}).filter(([, to]) => written.has(to));
  const targets = new Set(renamed.map(([, to]) => to));
  const others = layers.filter((layer) => !targets.has(layer)).map((layer) => [layer, layer]);
  return Object.fromEntries(
    [...renamed, ...others].map(([from, to]) => [from, lookUp(written, to)]),
  );
}

export function convert(
  input: Layout,
  params: ConvertParameters,
  context: OperationContext,
): Outcome {
  const format = context.formatOf('output');
  const chosen = chooseTop(input, params.cell, (message) => context.warn(message));
  const cells = params.cell === undefined ? input.cells : cellsUnder(chosen);
  let output: Layout = { ...input, cells, top: chosen, figure: undefined };
  if (params.layers) output = keepLayers(output, params.layers);
  if (params.flatten || format === 'json') output = flattened(output);
  const top = chooseTop(output);
  const total = (count: (cell: Cell) => number): number =>
    output.cells.reduce((sum, cell) => sum + count(cell), 0);
  const result = {
    format: format ?? input.format,
    dbu: output.dbu,
    top: format === 'cif' ? lookUp(cifCellNames(output), top) : top.name,
    cells: output.cells.length,
    instances: total(({ instances }) => instances.reduce((sum, each) => sum + copiesIn(each), 0)),
    shapes: total(shapeCount),
    labels: total(({ labels }) => labels.length),
    layerMap: outputNamesOf(output, format),
  };
  return { output, result };
}
