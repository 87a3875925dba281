import { defineOperation, eitherKind, imageKind, z } from '@stripline/core/sdk';
import {
  cellParameter,
  drawingOutput,
  type Layout,
  layoutKind,
  layoutOutput,
  namesParameter,
  tracingParameters,
} from '@stripline/plugin-layout';

const length = z.number().positive().optional();

const parameters = z.object({
  cell: cellParameter,
  layers: namesParameter
    .optional()
    .describe('The layers to repair, as a,b; the rest are copied. Default: all but the vias'),
  tolerance: length.describe(
    'The largest deviation, in µm. Default: 3 pixels, or a quarter of the typical width',
  ),
  angles: z.literal([45, 90]).default(45).describe('Edges run at multiples of this many degrees'),
  viaLayers: namesParameter.optional().describe('Layers of vias that must stay connected'),
  vias: z
    .custom<Layout>((value) => !layoutKind.findFault(value), 'must be a layout')
    .optional()
    .describe('Another layout to take the vias from: its --via-layers, or all of it'),
  minSpace: length.describe('The gap to keep between shapes, in µm. Default: one database unit'),
  minWidth: length.describe('The neck to keep within shapes, in µm. Default: one database unit'),
  fatten: z
    .number()
    .min(0)
    .max(1)
    .default(0)
    .describe('Push edges out by this share of their room'),
  ...tracingParameters,
});

export type ReconstructParameters = z.output<typeof parameters>;

export const reconstruct = defineOperation({
  name: 'reconstruct',
  summary: 'Straightens noisy polygons, or a mask, into clean ones, with no short or open',
  inputs: [{ name: 'shapes', kind: eitherKind(imageKind, layoutKind) }],
  outputs: [layoutOutput, drawingOutput],
  params: parameters,
  files: { vias: { kind: layoutKind } },
  needs: ['layout'],
  example: 'traced.gds -o clean.gds --layers 1/0 --via-layers 2/0 --tolerance 0.015',
  run: async ({ shapes }, params, context) =>
    (await import('../repair/run.ts')).reconstruct(shapes, params, context),
});
