// Canny, "A computational approach to edge detection", with the arithmetic of OpenCV's.

import { definePipeline, expectType, z } from '@stripline/core/sdk';
import { classify, followEdges } from '../canny/hysteresis.ts';
import { ridgesOf, steepestSlope } from '../canny/ridges.ts';
import { gaussianBlur } from '../stages/blur.ts';

const level = z.int().min(0).max(32_767);

export const canny = definePipeline({
  name: 'canny',
  summary: 'Finds thin, connected edges',
  inputs: ['image'],
  params: z
    .object({
      low: level.default(50).describe('An edge goes on while its gradient is above this'),
      high: level.default(150).describe('An edge must pass this somewhere'),
      aperture: z.literal([3, 5]).default(3).describe('Side of the gradient masks'),
      norm: z.enum(['l1', 'l2']).default('l1').describe('How the gradient is measured'),
      blur: z
        .int()
        .min(0)
        .max(31)
        .default(0)
        .refine((size) => size === 0 || (size > 1 && size % 2 === 1), 'must be 0, or odd from 3')
        .describe('The size of a Gaussian to apply first'),
    })
    .refine(({ low, high }) => low <= high, { path: ['high'], message: 'must be at least --low' }),
  example: 'wafer.png -o edges.png --blur 5',

  build({ image }, { low, high, aperture, norm, blur }) {
    expectType('canny', image, 'u8');
    const smooth = blur > 0 ? gaussianBlur(image, { size: blur }) : image;
    const power = norm === 'l2' ? 2 : 1;
    return classify(ridgesOf(steepestSlope(smooth, aperture, norm)), low ** power, high ** power);
  },

  finish: ({ images }, context) => ({
    output: context.host('canny: hysteresis', () => followEdges(images.output)),
  }),
});
