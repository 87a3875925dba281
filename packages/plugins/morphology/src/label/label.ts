import { defineOperation, z } from '@stripline/core/sdk';
import { maskOf } from '../foreground.ts';
import { connectivityParameter, outputFor } from '../host.ts';

export const label = defineOperation({
  name: 'label',
  summary: 'Numbers the connected components from 1, in raster order',
  inputs: ['image'],
  params: z.object({ connectivity: connectivityParameter }),
  example: 'mask.png -o labels.npy --connectivity 4',
  async run({ image }, { connectivity }, context) {
    const { components } = await import('./components.ts');
    const mask = await maskOf('label', image, context);
    const output = outputFor(context, { ...image, channels: 1, type: 's32' }, mask);
    const room = output.data as Int32Array;
    const { labels, count } = await context.hostKernel(components, { mask, connectivity, room });
    return { output: { ...output, data: labels }, result: { count } };
  },
});
