import { defineOperation, integersParameter, z } from '@stripline/core/sdk';
import { toGrey } from '../conversions/grey.ts';
import { narrow } from '../conversions/narrow.ts';

export const copy = defineOperation({
  name: 'copy',
  summary: 'Converts an image to another format, keeping its samples',
  inputs: ['image'],
  params: z
    .object({
      grey: z.boolean().default(false).describe('Turn RGB into grey first'),
      shift: z
        .int()
        .min(0)
        .max(31)
        .optional()
        .describe('Shift right by this many bits, and saturate to u8'),
      range: integersParameter
        .refine(
          (ends) => ends.length === 2 && ends[0] < ends[1],
          'must be low,high with low below high',
        )
        .optional()
        .describe('Map low,high onto 0,255, and saturate to u8'),
    })
    .refine(({ shift, range }) => shift === undefined || range === undefined, {
      message: 'give --shift or --range, not both',
    }),
  example: 'scan.tif -o scan.png --range 291,694',
  run: ({ image }, { grey, shift, range }) => ({
    output: narrow(grey ? toGrey(image) : image, shift, range),
  }),
});
