import { defineOperation, z } from '@stripline/core/sdk';
import { drawingOutput, layoutInput, layoutOutput, namesParameter } from '@stripline/plugin-layout';
import { lengthParameter, ruleParameters } from './parameters.ts';

const parameters = ruleParameters.extend({
  mode: z
    .enum(['auto', 'flat', 'tree'])
    .default('auto')
    .describe(
      'Cut the whole layout, or each cell and row. auto is tree if the top holds only instances',
    ),
  rigidLayers: namesParameter.optional().describe('Layers that no cut may cross, such as contacts'),
  boundaryLayer: z
    .string()
    .optional()
    .describe("The layer of cells' outlines. Default: their boxes"),
  grid: lengthParameter.default(0.005).describe('Cuts are multiples of this wide, in µm'),
  maxPasses: z.int().min(1).default(8).describe('The most rounds of cuts for each region'),
});

export type CorrectParameters = z.output<typeof parameters>;

export const phaseCorrect = defineOperation({
  name: 'phase-correct',
  summary: 'Inserts space into a layout until phases can be assigned',
  inputs: [layoutInput],
  outputs: [layoutOutput, drawingOutput],
  params: parameters,
  needs: ['layout'],
  example: 'rows.gds -o spaced.gds --layer 9/0 --rigid-layers 10/0 --boundary-layer 235/0',
  run: async ({ layout }, params, context) =>
    (await import('../correct/run.ts')).correct(layout, params, context),
});
