import { defineOperation, z } from '@stripline/core/sdk';
import { tracingParameters } from './parameters.ts';
import { drawingOutput, layoutOutput } from './ports.ts';

export const vectorize = defineOperation({
  name: 'vectorize',
  summary: 'Turns the white of an image into polygons that follow the borders of its pixels',
  inputs: ['image'],
  outputs: [layoutOutput, drawingOutput],
  params: z.object(tracingParameters),
  example: 'mask.png -o mask.gds --pixel 0.005 --min-area 4',
  run: async ({ image }, params) =>
    (await import('../pixels/vectorize.ts')).traceImage(image, params),
});
