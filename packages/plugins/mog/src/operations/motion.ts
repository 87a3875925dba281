import { rowsKind, z } from '@stripline/core/sdk';
import { defineVideoOperation } from '@stripline/plugin-images';
import { BOUNDS, MACROBLOCK } from '../motion/blocks.ts';

const USUAL_BOUND = 'b';
const SIZE = /^([2-9]|1[0-6])(?:x([2-9]|1[0-6]))?$/i;

export const motion = defineVideoOperation({
  name: 'motion',
  summary: 'Finds where each block of a frame was in the frame before, by full search',
  output: rowsKind,
  params: z
    .object({
      block: z
        .string()
        .regex(SIZE, {
          error: 'must be a width and a height from 2 to 16, such as 8x4',
          abort: true,
        })
        .default('16x16')
        .transform((text) => {
          const [width, height = width] = text.split(/x/i).map(Number);
          return { width, height };
        })
        .describe('Width x height, each from 2 to 16'),
      range: z.int().min(1).max(16).default(16).describe('The furthest move each way, in pixels'),
      variable: z
        .boolean()
        .default(false)
        .describe("Match all 41 of H.264's partitions of each 16x16 block"),
      bound: z
        .enum(BOUNDS)
        .default(USUAL_BOUND)
        .describe(
          'What prunes --variable without loss: sums of a whole 4x4, its halves, quarters or rows',
        ),
    })
    .refine(
      ({ block, variable }) =>
        !variable || (block.width === MACROBLOCK && block.height === MACROBLOCK),
      {
        path: ['block'],
        message: 'must be 16x16 with --variable',
      },
    )
    .refine(({ bound, variable }) => variable || bound === USUAL_BOUND, {
      path: ['bound'],
      message: 'has an effect only with --variable',
    }),
  example: 'clip.y4m -o vectors.csv --block 8x8 --range 7 --preview arrows.y4m',
  load: async () => (await import('../motion/run.ts')).findVectors,
});
