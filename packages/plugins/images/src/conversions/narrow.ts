import { createImage, type Image } from '@stripline/core/sdk';

function toBytes(image: Image, level: (sample: number) => number): Image {
  const output = createImage({ ...image, type: 'u8' });
  const saturating = new Uint8ClampedArray(output.data.buffer);
  for (let index = 0; index < saturating.length; index++) {
    saturating[index] = level(image.data[index]);
  }
  return output;
}

/** To u8, by a shift or by the range that becomes 0 to 255. With neither, it is left as it is. */
export function narrow(image: Image, shift?: number, range?: readonly number[]): Image {
  if (shift !== undefined) return toBytes(image, (sample) => sample >> shift);
  if (range === undefined) return image;
  const [low, high] = range;
  return toBytes(image, (sample) => Math.round((255 * (sample - low)) / (high - low)));
}
