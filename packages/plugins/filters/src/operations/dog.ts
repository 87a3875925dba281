import { definePipeline, expectType, z } from '@stripline/core/sdk';
import { gaussianBlur } from '../stages/blur.ts';
import { gaussianParameters } from './parameters.ts';

export const dog = definePipeline({
  name: 'dog',
  summary: 'Keeps one band of detail: a difference of Gaussians',
  inputs: ['image'],
  params: z.object({
    ...gaussianParameters,
    emit: z.enum(['offset', 'signed']).default('offset').describe('offset adds 128; signed is s16'),
  }),
  example: 'wafer.png -o band.png --sigma 1.6',
  build({ image }, { emit, ...blur }) {
    expectType('dog', image, 'u8');
    const once = gaussianBlur(image, blur);
    const difference = once.sub(gaussianBlur(once, blur));
    return emit === 'signed' ? difference.saturate('s16') : difference.add(128).saturate('u8');
  },
});
