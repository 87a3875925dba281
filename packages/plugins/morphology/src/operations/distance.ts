import { defineOperation, inSlices, z } from '@stripline/core/sdk';
import { outputFor } from '../host-stages/output.ts';
import { maskOf } from '../masks/foreground.ts';

export const distance = defineOperation({
  name: 'distance',
  summary: 'Measures how far each pixel is from the nearest zero pixel',
  inputs: ['image'],
  params: z.object({
    metric: z
      .enum(['l1', 'chessboard', 'l2-squared'])
      .default('l1')
      .describe('l1 and chessboard write u16, and l2-squared writes s32'),
  }),
  example: 'mask.png -o distances.npy --metric l2-squared',
  async run({ image }, { metric }, context) {
    const mask = await maskOf('distance', image, context);
    const type = metric === 'l2-squared' ? 's32' : 'u16';
    const output = outputFor(context, { ...image, channels: 1, type }, mask);
    if (metric === 'l2-squared') {
      const { squaredDistances } = await import('../distance/euclidean.ts');
      await context.host('distance', () =>
        inSlices(squaredDistances(mask, output.data as Int32Array), context),
      );
      return { output };
    }
    const { chamfer } = await import('../distance/kernel.ts');
    const room = output.data as Uint16Array;
    const data = await context.hostKernel(chamfer, { mask, metric, room });
    return { output: { ...output, data } };
  },
});
