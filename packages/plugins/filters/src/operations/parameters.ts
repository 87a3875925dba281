import { matrixParameter, oddParameter, z } from '@stripline/core/sdk';

export const gaussianParameters = {
  size: oddParameter(3, 31)
    .optional()
    .describe('Side of the window, odd. By default 3, or to suit --sigma'),
  sigma: z
    .number()
    .min(0)
    .max(5)
    .default(0)
    .describe('Standard deviation; 0 takes it from the size'),
};

export const kernelParameter = matrixParameter
  .refine((rows) => rows.length <= 11 && rows[0].length <= 11, 'must be at most 11x11')
  .refine(
    (rows) => rows.flat().reduce((total, weight) => total + Math.abs(weight), 0) < 65536,
    'must have an absolute sum below 65536',
  );

export const levelsParameter = z.int().min(1).max(8).describe('How many levels');
