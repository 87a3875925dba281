import { defineOperation, eitherKind, z } from '@stripline/core/sdk';
import { drawingOutput, layoutKind } from '@stripline/plugin-layout';
import { graphKind } from '../kinds/conflict-graph.ts';
import { phasesKind } from '../kinds/phases.ts';
import { ruleParameters } from './parameters.ts';

const parameters = ruleParameters.extend({
  weight: z
    .enum(['unit', 'space'])
    .default('unit')
    .describe('What a conflict costs: 1, or the spacing that would remove it'),
});

export type AssignParameters = z.output<typeof parameters>;

export const phaseAssign = defineOperation({
  name: 'phase-assign',
  summary: 'Gives the two sides of each thin feature opposite phases, with the fewest conflicts',
  inputs: [{ name: 'problem', kind: eitherKind(graphKind, layoutKind) }],
  outputs: [
    { name: 'output', kind: eitherKind(layoutKind, phasesKind) },
    { name: 'graphOut', kind: graphKind, optional: true },
    drawingOutput,
  ],
  params: parameters,
  needs: ['layout'],
  example: 'chip.gds -o shifters.gds --layer 66/20 --drawing shifters.svg',
  async run({ problem }, params, context) {
    const { assignToGraph, assignToLayout } = await import('../assign/run.ts');
    return 'nodes' in problem
      ? assignToGraph(problem, context)
      : assignToLayout(problem, params, context);
  },
});
