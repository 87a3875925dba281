import { createImage, defineOperation, type Image, z } from '@stripline/core/sdk';

function shiftToBytes(image: Image, shift: number): Image {
  const output = createImage({ ...image, type: 'u8' });
  new Uint8ClampedArray(output.data.buffer).set(image.data.map((sample) => sample >> shift));
  return output;
}

export const copy = defineOperation({
  name: 'copy',
  summary: 'Converts an image to another format, keeping its samples',
  inputs: ['image'],
  params: z.object({
    shift: z
      .int()
      .min(0)
      .max(31)
      .optional()
      .describe('Shift right by this many bits, and saturate to u8'),
  }),
  example: 'scan.tif -o scan.png',
  run: ({ image }, { shift }) => ({
    output: shift === undefined ? image : shiftToBytes(image, shift),
  }),
});
