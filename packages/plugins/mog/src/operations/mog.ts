import { framesKind, z } from '@stripline/core/sdk';
import { defineVideoOperation } from '@stripline/plugin-images';
import { checkModel, modelShape } from './parameters.ts';

export const mog = defineVideoOperation({
  name: 'mog',
  summary: 'Marks what moves before a fixed camera, by a mixture of Gaussians',
  output: framesKind,
  params: z
    .object({
      clean: z.boolean().default(false).describe('Follow with a 3x3 median and a 5x5 closing'),
      ...modelShape,
    })
    .superRefine(checkModel),
  example: 'road.y4m -o masks --clean --preview sheet.png',
  load: async () => (await import('../background/run.ts')).findMasks,
});
