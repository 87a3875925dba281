import { definePipeline, expectType, z } from '@stripline/core/sdk';
import { gaussianBlur } from '../stages/blur.ts';
import { in256ths } from '../stages/fixed-point.ts';
import { gaussianParameters } from './parameters.ts';

export const unsharp = definePipeline({
  name: 'unsharp',
  summary: 'Sharpens, by adding back what a blur takes away',
  inputs: ['image'],
  params: z.object({
    ...gaussianParameters,
    amount: z.number().min(0).max(16).default(1).describe('How much of the detail to add'),
    threshold: z.int().min(0).max(255).default(0).describe('Fainter detail is left alone'),
  }),
  example: 'wafer.png -o sharp.png --amount 1.5',
  build({ image }, { size, sigma, amount, threshold }) {
    expectType('unsharp', image, 'u8');
    const detail = image.sub(gaussianBlur(image, { size, sigma })).named('detail');
    const sharp = image
      .mul(256)
      .add(detail.mul(in256ths(amount)))
      .shiftRight(8, 'half-even');
    return detail.abs().lessThan(threshold).select(image, sharp).saturate('u8');
  },
});
