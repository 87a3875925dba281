import { defineOperation, inSlices } from '@stripline/core/sdk';
import { outputFor } from '../host-stages/output.ts';
import { maskOf } from '../masks/foreground.ts';

export const thin = defineOperation({
  name: 'thin',
  summary: 'Thins shapes to skeletons (Zhang-Suen)',
  inputs: ['image'],
  example: 'tracks.png -o skeleton.png',
  async run({ image }, _params, context) {
    const { thinMask } = await import('../thin/zhang-suen.ts');
    const mask = await maskOf('thin', image, context);
    const output = outputFor(context, { ...image, channels: 1, type: 'u8' }, mask);
    await context.host('thin', () => inSlices(thinMask(mask, output.data as Uint8Array), context));
    return { output: image.bilevel ? { ...output, bilevel: true } : output };
  },
});
