import {
  borderParameter,
  definePipeline,
  expectType,
  matrixFile,
  type Stage,
  z,
} from '@stripline/core/sdk';
import { kernelParameter } from './parameters.ts';

export const stencilChain = definePipeline({
  name: 'stencil-chain',
  summary: 'Correlates with one matrix several times over',
  inputs: ['image'],
  params: z.object({
    stages: z.int().min(1).max(1000).default(3).describe('How many times'),
    kernel: kernelParameter.prefault('1,2,1;2,4,2;1,2,1').describe('A matrix, or a .npy file'),
    shift: z.int().min(0).max(16).default(4).describe('Each stage divides by 2^shift'),
    border: borderParameter,
  }),
  files: { kernel: matrixFile },
  example: 'wafer.png -o smooth.png --stages 8',
  build({ image }, { stages, kernel, shift, border }) {
    expectType('stencil-chain', image, 'u8');
    let result: Stage = image;
    for (let stage = 0; stage < stages; stage++) {
      result = result.correlate(kernel, { border }).shiftRight(shift, 'half-even').saturate('u8');
    }
    return result;
  },
});
