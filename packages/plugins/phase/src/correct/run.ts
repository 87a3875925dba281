import { inputError, type OperationContext, type Outcome } from '@stripline/core/sdk';
import type { Figure, Layout } from '@stripline/plugin-layout';
import {
  type Box,
  boxArea,
  findLayers,
  FlatView,
  Polygons,
  shapeCount,
  unionOfBoxes,
  Units,
} from '@stripline/plugin-layout/geometry';
import type { CorrectParameters } from '../operations/phase-correct.ts';
import { markersOf, masksOf } from '../shifters/masks.ts';
import { onGrid, rulesOf } from '../shifters/rules.ts';
import { Corrector, type Settings, type Survey } from './corrector.ts';
import { correctFlat, correctTree, unchanged } from './modes.ts';

function settingsOf(view: FlatView, params: CorrectParameters, units: Units): Settings {
  const outlines = params.boundaryLayer === undefined ? [] : [params.boundaryLayer];
  return {
    ...rulesOf(params, units),
    layout: view.layout,
    layer: view.chooseLayer(params.layer),
    rigidLayers: findLayers('--rigid-layers', params.rigidLayers ?? [], view.layers),
    boundaryLayer: findLayers('--boundary-layer', outlines, view.layers).at(0),
    grid: onGrid('--grid', params.grid, units),
    maxPasses: params.maxPasses,
  };
}

function modeOf({ top }: FlatView, { mode }: CorrectParameters): 'flat' | 'tree' {
  if (mode === 'auto') return shapeCount(top) === 0 ? 'tree' : 'flat';
  if (mode === 'flat' || top.instances.length > 0) return mode;
  throw inputError(
    'bad-parameter',
    `--mode tree needs cells, and ${top.name} places none.`,
    'Use --mode flat.',
  );
}

function areaOf(view: FlatView): number {
  return boxArea(unionOfBoxes(view.layers.map((layer) => view.polygons(layer).box())));
}

function figureOf(
  before: Survey,
  after: Survey,
  inserted: readonly Box[],
  settings: Settings,
): Figure {
  const masks = ({ merged, conflicts, phases, removed }: Survey) =>
    masksOf(
      settings.layer,
      merged,
      conflicts.shifters,
      phases,
      markersOf(conflicts, removed, settings),
    );
  const cuts = { title: 'cuts', polygons: Polygons.ofBoxes(inserted), colour: '#6cc070' };
  return [
    { title: 'Before', layers: masks(before) },
    { title: 'After', layers: [cuts, ...masks(after)] },
  ];
}

export async function correct(
  input: Layout,
  params: CorrectParameters,
  context: OperationContext,
): Promise<Outcome> {
  const warn = (message: string): void => context.warn(message);
  const view = new FlatView(input, params.cell, warn);
  view.expectRoomFor(view.layers);
  const units = new Units(input.dbu);
  const settings = settingsOf(view, params, units);
  const mode = modeOf(view, params);
  const corrector = new Corrector(settings, context);
  const before = await corrector.survey(view);
  if (before.conflicts.hasSlantedEdges) {
    warn(`${settings.layer} has slanted edges, which get no shifters.`);
  }
  const correctInMode = mode === 'flat' ? correctFlat : correctTree;
  const { layout, inserted, outside, reroute, unrouted } =
    before.removed.length === 0 ? unchanged(view) : await correctInMode(before, corrector, warn);
  const after = corrector.cuts === 0 ? before : await corrector.survey(new FlatView(layout));
  const unresolved = markersOf(after.conflicts, after.removed, settings);
  if (unresolved.length > 0) {
    warn(
      `No legal cut removes ${unresolved.length} of the conflicts; the result lists them as "unresolved".`,
    );
  }
  const [areaBefore, areaAfter] = [areaOf(unrouted ?? view), areaOf(after.view)];
  const output = { ...layout, figure: () => figureOf(before, after, inserted, settings) };
  const result = {
    mode,
    conflictsBefore: before.removed.length,
    conflictsAfter: after.removed.length,
    outside,
    assignable: unresolved.length === 0,
    cuts: corrector.cuts,
    passes: corrector.passes,
    areaBeforeUm2: units.squareMicrometres(areaBefore),
    areaAfterUm2: units.squareMicrometres(areaAfter),
    areaIncreasePct: areaBefore > 0 ? Number((100 * (areaAfter / areaBefore - 1)).toFixed(2)) : 0,
    reroute,
    unresolved: unresolved.map((box) => units.boxInMicrometres(box)),
  };
  return { output, drawing: output, result };
}
