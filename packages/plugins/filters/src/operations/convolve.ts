import {
  borderParameter,
  definePipeline,
  expectType,
  type Matrix,
  matrixFile,
  times,
  z,
} from '@stripline/core/sdk';
import { kernelParameter } from './parameters.ts';

const ONES: Matrix = times(8, () => times(8, () => 1));

export const convolve = definePipeline({
  name: 'convolve',
  summary: 'Correlates with a matrix of integers',
  inputs: ['image'],
  params: z.object({
    kernel: kernelParameter
      .optional()
      .describe('Such as "1,2,1;2,4,2;1,2,1", or a .npy file. By default 8x8 ones'),
    shift: z
      .int()
      .min(0)
      .max(16)
      .optional()
      .describe('Divides by 2^shift. By default 6 for the default kernel, else 0'),
    bias: z.int().min(-255).max(255).default(0).describe('Added to the result'),
    depth: z.enum(['u8', 's16', 's32']).default('u8').describe('Type of the output'),
    border: borderParameter,
  }),
  files: { kernel: matrixFile },
  example: 'wafer.png -o sharp.png --kernel "0,-1,0;-1,5,-1;0,-1,0"',
  build({ image }, { kernel, shift = kernel ? 0 : 6, bias, depth, border }) {
    expectType('convolve', image, 'u8');
    const total = image.correlate(kernel ?? ONES, { border }).add(bias * 2 ** shift);
    return total.shiftRight(shift, 'half-even').saturate(depth);
  },
});
