import { definePipeline, expectType, oddParameter, z } from '@stripline/core/sdk';

const PLUS = [
  [0, 1, 0],
  [1, 1, 1],
  [0, 1, 0],
];
const CROSS = [
  [1, 0, 1],
  [0, 1, 0],
  [1, 0, 1],
];

export const median = definePipeline({
  name: 'median',
  summary: 'Removes speckle, with the middle value of a square',
  inputs: ['image'],
  params: z
    .object({
      size: oddParameter(3, 7).default(3).describe('Side of the window, odd'),
      method: z
        .enum(['full', 'split'])
        .default('full')
        .describe('split averages the medians of a plus and an X'),
    })
    .refine(({ size, method }) => method === 'full' || size === 3, {
      path: ['size'],
      message: 'must be 3 with --method split',
    }),
  keepsLevels: true,
  example: 'noisy.png -o clean.png --size 5',
  build({ image }, { size, method }) {
    expectType('median', image, 'u8', 'u16');
    const options = { border: 'replicate' } as const;
    if (method === 'full') return image.windowMedian(size, size, options).saturate(image.type);
    const both = image.maskMedian(PLUS, options).add(image.maskMedian(CROSS, options));
    return both.shiftRight(1, 'half-up').saturate(image.type);
  },
});
