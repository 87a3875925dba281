import {
  type Image,
  inputError,
  inSlices,
  type OperationContext,
  type Outcome,
} from '@stripline/core/sdk';
import { type Figure, flatLayout, type Layout, tracingParameters } from '@stripline/plugin-layout';
import {
  findLayers,
  FlatView,
  merge,
  polygonArea,
  polygonPerimeter,
  type Polygons,
  roundAway,
  tidy,
  Units,
} from '@stripline/plugin-layout/geometry';
import type { ReconstructParameters } from '../operations/reconstruct.ts';
import type { Rules } from '../scene/scene.ts';
import { Vias } from '../scene/via.ts';
import { repairLayer } from './layer.ts';
import { Tally } from './tally.ts';

const TOLERANCE_IN_PIXELS = 3;
const TOLERANCE_IN_WIDTHS = 0.25;

type Layers = ReadonlyMap<string, Polygons>;

async function trace(
  image: Image,
  params: ReconstructParameters,
  context: OperationContext,
): Promise<Layout> {
  const tracing = Object.entries(params).filter(([name]) => name in tracingParameters);
  const { output } = await context.run('layout/vectorize', [image], Object.fromEntries(tracing));
  return output as Layout;
}

/** The median of twice the area over the perimeter, which is a wire's width. */
function typicalWidth(layers: Layers): number {
  const widths = [...layers.values()].flatMap((polygons) =>
    Array.from(polygons, (rings) => (2 * polygonArea(rings)) / polygonPerimeter(rings)),
  );
  widths.sort((a, b) => a - b);
  return widths.length > 0
    ? (widths[(widths.length - 1) >> 1] + widths[widths.length >> 1]) / 2
    : 0;
}

/** Each layer of vias, merged, in the units of `own`. */
function viaLayersOf(
  own: FlatView,
  { vias, viaLayers }: ReconstructParameters,
  warn: (text: string) => void,
): Layers {
  const view = vias ? new FlatView(vias, undefined, warn) : own;
  const scale = tidy(view.layout.dbu / own.layout.dbu);
  const named = viaLayers && findLayers('--via-layers', viaLayers, view.layers);
  return new Map(
    (named ?? (vias ? view.layers : [])).map((layer) => {
      const merged = view.merged(layer);
      if (scale === 1) return [layer, merged];
      return [
        layer,
        merge(merged.withPoints(merged.points.map((each) => roundAway(each * scale)))),
      ];
    }),
  );
}

function layersToRepair(
  view: FlatView,
  params: ReconstructParameters,
  ownVias: readonly string[],
): string[] {
  if (!params.layers) return view.layers.filter((layer) => !ownVias.includes(layer));
  const layers = findLayers('--layers', params.layers, view.layers);
  const both = layers.find((layer) => ownVias.includes(layer));
  if (both === undefined) return layers;
  const message = `${both} is in both --layers and --via-layers, and vias must stay still.`;
  throw inputError('bad-parameter', message, 'Repair the vias first, in a run of their own.');
}

/** By default the tolerance follows from the widths of `drawn` shapes, or else from the pixel. */
function rulesOf(params: ReconstructParameters, units: Units, drawn: Layers | undefined): Rules {
  const inUnits = (length = units.dbu): number => units.fromMicrometres(length);
  const usualTolerance = (): number =>
    drawn ? TOLERANCE_IN_WIDTHS * typicalWidth(drawn) : TOLERANCE_IN_PIXELS * inUnits(params.pixel);
  return {
    tolerance: params.tolerance === undefined ? usualTolerance() : inUnits(params.tolerance),
    angles: params.angles,
    minSpace: inUnits(params.minSpace),
    minWidth: inUnits(params.minWidth),
    fatten: params.fatten,
  };
}

function figureOf(before: Layers, after: Layers, vias: Layers): Figure {
  const fixed = [...vias].map(([layer, polygons]) => ({
    title: `vias ${layer}`,
    polygons,
    colour: 'black',
  }));
  const panel = (title: string, layers: Layers): Figure[number] => ({
    title,
    layers: [...[...layers].map(([layer, polygons]) => ({ title: layer, polygons })), ...fixed],
  });
  return [panel('Before', before), panel('After', after)];
}

export async function reconstruct(
  shapes: Image | Layout,
  params: ReconstructParameters,
  context: OperationContext,
): Promise<Outcome> {
  const warn = (message: string): void => context.warn(message);
  const layout = 'cells' in shapes ? shapes : await trace(shapes, params, context);
  const view = new FlatView(layout, params.cell, warn);
  view.expectRoomFor(view.layers);
  const viaLayers = viaLayersOf(view, params, warn);
  const layers = layersToRepair(view, params, params.vias ? [] : [...viaLayers.keys()]);
  const before = new Map(layers.map((layer) => [layer, view.merged(layer)]));

  const units = new Units(layout.dbu);
  const rules = rulesOf(params, units, layout === shapes ? before : undefined);
  const vias = new Vias([...viaLayers.values()].flatMap((polygons) => [...polygons]));
  const after = new Map<string, Polygons>();
  const tally = new Tally();
  for (const [layer, merged] of before) {
    const { repaired, figures } = await inSlices(repairLayer(merged, vias, rules), context);
    after.set(layer, repaired);
    tally.add(figures);
  }
  const result = tally.result(rules.tolerance, units);
  if (result.offAngleEdges > 0) {
    warn(
      `${result.offAngleEdges} edges stay off angle, since no repair keeps the guarantees there.`,
    );
  }
  const polygons = new Map(
    view.layers.map((layer) => [layer, after.get(layer) ?? view.polygons(layer)]),
  );
  const output: Layout = {
    ...flatLayout(layout.dbu, view.top.name, { polygons, labels: view.labels() }),
    figure: () => figureOf(before, after, viaLayers),
  };
  return { output, drawing: output, result };
}
