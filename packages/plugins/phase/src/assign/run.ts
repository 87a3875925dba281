import { inputError, type OperationContext, type Outcome } from '@stripline/core/sdk';
import { flatLayout, type Layout } from '@stripline/plugin-layout';
import { FlatView, Units } from '@stripline/plugin-layout/geometry';
import type { SignedGraph } from '../graph/signed-graph.ts';
import type { ConflictGraph } from '../kinds/conflict-graph.ts';
import type { AssignParameters } from '../operations/phase-assign.ts';
import { findConflicts, graphOf } from '../shifters/conflicts.ts';
import { AXES } from '../shifters/frame.ts';
import { markersOf, masksOf } from '../shifters/masks.ts';
import { type PhaseRules, rulesOf } from '../shifters/rules.ts';
import { separationOf } from '../shifters/separation.ts';
import type { Shifters } from '../shifters/shifters.ts';
import { assignPhases } from '../solver/kernel.ts';
import { conflictGraphOf, signedGraphOf } from './graphs.ts';

/** Shifters of 0 and 180 degrees, and conflict markers. */
const MASK_LAYERS = ['1000/0', '1001/0', '1002/0'];

async function solveAndReport(graph: SignedGraph, context: OperationContext) {
  const { phases, lowerBound, isPlanar } = await assignPhases(graph, context);
  const removed = graph.brokenEdges(phases);
  const weight = removed.reduce((sum, edge) => sum + graph.weights[edge], 0);
  const features = graph.differs.reduce((sum, differs) => sum + differs, 0);
  const result = {
    features,
    shifters: graph.nodes,
    overlaps: graph.edges - features,
    conflicts: removed.length,
    weight,
    lowerBound,
    optimal: weight === lowerBound,
    planar: isPlanar,
    assignable: removed.length === 0,
  };
  return { phases, removed, result };
}

export async function assignToGraph(
  graph: ConflictGraph,
  context: OperationContext,
): Promise<Outcome> {
  if (context.wants('drawing')) {
    throw inputError(
      'no-output',
      'A graph has no geometry to draw.',
      'Leave out --drawing, or give a layout.',
    );
  }
  const { phases, removed, result } = await solveAndReport(signedGraphOf(graph), context);
  const output = { phases: Array.from(phases), removed };
  return { output, graphOut: graph, result: { ...result, ...output } };
}

/** The least space that parts two shifters, along an axis where they can be parted if there is one. */
function spaceNeeded(shifters: Shifters, a: number, b: number, rules: PhaseRules): number {
  const ways = AXES.map((axis) => separationOf(shifters, a, b, axis, rules));
  const possible = ways.filter(({ from, to }) => from < to);
  return Math.min(...(possible.length > 0 ? possible : ways).map(({ width }) => width));
}

export async function assignToLayout(
  layout: Layout,
  params: AssignParameters,
  context: OperationContext,
): Promise<Outcome> {
  const view = new FlatView(layout, params.cell, (message) => context.warn(message));
  const layer = view.chooseLayer(params.layer);
  if (MASK_LAYERS.includes(layer)) {
    const message = `The output needs ${layer} for its shifters and markers.`;
    throw inputError('bad-parameter', message, `Rename it: --layer-map ${layer}=1/0 --layer 1/0.`);
  }
  const rules = rulesOf(params, new Units(layout.dbu));
  const merged = view.merged(layer);
  const conflicts = context.host('shifters', () => findConflicts(merged, rules));
  if (conflicts.hasSlantedEdges) context.warn(`${layer} has slanted edges, which get no shifters.`);
  const { shifters } = conflicts;
  const graph = graphOf(conflicts, (a, b) =>
    params.weight === 'unit' ? 1 : spaceNeeded(shifters, a, b, rules),
  );
  const { phases, removed, result } = await solveAndReport(graph, context);
  const masks = masksOf(layer, merged, shifters, phases, markersOf(conflicts, removed, rules));
  const polygons = new Map([layer, ...MASK_LAYERS].map((name, at) => [name, masks[at].polygons]));
  const output: Layout = {
    ...flatLayout(layout.dbu, view.top.name, { polygons }),
    figure: () => [{ title: view.top.name, layers: masks }],
  };
  const graphOut = context.wants('graphOut') ? conflictGraphOf(graph) : undefined;
  return { output, graphOut, drawing: output, result };
}
