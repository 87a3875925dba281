import {
  createImage,
  defineOperation,
  describeShape,
  type Image,
  inputError,
  integersParameter,
  withLevelsOf,
  z,
} from '@stripline/core/sdk';

/** With the weights and rounding of the filters' `grey`. */
function toGrey(image: Image): Image {
  if (image.channels === 1) return image;
  if (image.channels !== 3) {
    const message = `--grey takes grey or RGB, and this image is ${describeShape(image)}.`;
    throw inputError('wrong-channels', message, 'Give 1 or 3 channels.');
  }
  const [{ data }, output] = [image, createImage({ ...image, channels: 1 })];
  for (let pixel = 0; pixel < output.data.length; pixel++) {
    const sum = 9798 * data[3 * pixel] + 19235 * data[3 * pixel + 1] + 3735 * data[3 * pixel + 2];
    output.data[pixel] = Math.round(sum / 2 ** 15);
  }
  return withLevelsOf(image, output);
}

function toBytes(image: Image, level: (sample: number) => number): Image {
  const output = createImage({ ...image, type: 'u8' });
  const saturating = new Uint8ClampedArray(output.data.buffer);
  for (let index = 0; index < saturating.length; index++) {
    saturating[index] = level(image.data[index]);
  }
  return output;
}

function narrow(image: Image, shift?: number, range?: readonly number[]): Image {
  if (shift !== undefined) return toBytes(image, (sample) => sample >> shift);
  if (range === undefined) return image;
  const [low, high] = range;
  return toBytes(image, (sample) => Math.round((255 * (sample - low)) / (high - low)));
}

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
