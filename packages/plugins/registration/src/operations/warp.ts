import { defineOperation, z } from '@stripline/core/sdk';
import { pictureKind } from '../kinds/picture.ts';
import { volumeKind } from '../kinds/volume.ts';
import { INTERPOLATIONS } from '../volume/sampling.ts';

export const warp = defineOperation({
  name: 'warp',
  summary: 'Applies a field from register to another image or volume',
  inputs: [
    { name: 'image', kind: pictureKind },
    { name: 'field', kind: volumeKind },
  ],
  outputs: [{ name: 'output', kind: pictureKind }],
  params: z.object({
    interpolation: z
      .enum(INTERPOLATIONS)
      .default('linear')
      .describe('nearest makes no new values, as label maps need'),
  }),
  example: 'labels.nii.gz field.nii.gz -o warped-labels.nii.gz --interpolation nearest',
  run: async (inputs, { interpolation }, context) =>
    (await import('../warp/run.ts')).runWarp(inputs, interpolation, context),
});
