import {
  borderParameter,
  definePipeline,
  expectType,
  type Matrix,
  matrixFile,
  matrixParameter,
  type Stage,
  times,
  z,
} from '@stripline/core/sdk';

const ONES: Matrix = times(8, () => times(8, () => 1));

const kernelParameter = matrixParameter
  .refine((rows) => rows.length <= 11 && rows[0].length <= 11, 'must be at most 11x11')
  .refine(
    (rows) => rows.flat().reduce((total, weight) => total + Math.abs(weight), 0) < 65536,
    'must have an absolute sum below 65536',
  );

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
