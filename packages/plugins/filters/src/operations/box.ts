import { borderParameter, definePipeline, expectType, oddParameter, z } from '@stripline/core/sdk';
import { boxBlur } from '../stages/blur.ts';

export const box = definePipeline({
  name: 'box',
  summary: 'Blurs with the mean of a square',
  inputs: ['image'],
  params: z.object({
    size: oddParameter(3, 15).default(3).describe('Side of the window, odd'),
    border: borderParameter,
  }),
  example: 'wafer.png -o smooth.png --size 7',
  build({ image }, { size, border }) {
    expectType('box', image, 'u8');
    return boxBlur(image, size, { border }).saturate('u8');
  },
});
