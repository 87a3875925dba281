import { defineOperation, z } from '@stripline/core/sdk';
import { outputFor } from '../host-stages/output.ts';
import { maskOf } from '../masks/foreground.ts';
import { connectivityParameter } from './parameters.ts';

export const label = defineOperation({
  name: 'label',
  summary: 'Numbers the connected components from 1, in raster order',
  inputs: ['image'],
  params: z.object({ connectivity: connectivityParameter }),
  example: 'mask.png -o labels.npy --connectivity 4',
  async run({ image }, { connectivity }, context) {
    const { components } = await import('../label/kernel.ts');
    const mask = await maskOf('label', image, context);
    const output = outputFor(context, { ...image, channels: 1, type: 's32' }, mask);
    const room = output.data as Int32Array;
    const { labels, count } = await context.hostKernel(components, { mask, connectivity, room });
    return { output: { ...output, data: labels }, result: { count } };
  },
});
