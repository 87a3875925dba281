import { borderParameter, definePipeline, expectType, z } from '@stripline/core/sdk';
import { gaussianBlur } from '../stages/blur.ts';
import { gaussianParameters } from './parameters.ts';

export const gaussian = definePipeline({
  name: 'gaussian',
  summary: 'Blurs with a Gaussian',
  inputs: ['image'],
  params: z.object({ ...gaussianParameters, border: borderParameter }),
  example: 'wafer.png -o smooth.png --size 5',
  build({ image }, params) {
    expectType('gaussian', image, 'u8');
    return gaussianBlur(image, params).saturate('u8');
  },
});
