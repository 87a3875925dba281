import { defineOperation, z } from '@stripline/core/sdk';
import { cellParameter, layerParameter, tracingParameters } from './parameters.ts';
import { drawingOutput, layoutInput } from './ports.ts';

const parameters = z.object({
  cell: cellParameter,
  layer: layerParameter,
  pixel: tracingParameters.pixel,
  window: z
    .tuple([z.number(), z.number(), z.number(), z.number()], 'must be x0,y0,x1,y1')
    .refine(([x0, y0, x1, y1]) => x0 < x1 && y0 < y1, 'must have x0 < x1 and y0 < y1')
    .optional()
    .describe("The area to draw, as x0,y0,x1,y1 in µm. Default: the layer's box"),
  margin: z.int().min(0).default(0).describe('Pixels to add on every side'),
});

export type RasterizeParameters = z.output<typeof parameters>;

export const rasterize = defineOperation({
  name: 'rasterize',
  summary: 'Draws one layer as a mask: a pixel is white if its centre is inside',
  inputs: [layoutInput],
  outputs: ['output', drawingOutput],
  params: parameters,
  example: 'chip.gds -o poly.png --layer 66/20 --pixel 0.005',
  run: async ({ layout }, params, context) =>
    (await import('../pixels/rasterize.ts')).drawLayer(layout, params, context),
});
