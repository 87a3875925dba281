import { createImage, type Image, type Source } from '@stripline/core/sdk';

/** By EXIF code. The stored image is mirrored first, and transposed after. */
const MIRRORS_X = [2, 3, 7, 8];
const MIRRORS_Y = [3, 4, 6, 7];
const TRANSPOSES = [5, 6, 7, 8];

/** The image as it was meant to be seen. */
export function orient(stored: Image, code: number, source: Source): Image {
  if (code < 2 || code > 8) return stored;
  source.warn(`${source.name} was set upright from orientation ${code}. See --no-auto-orient.`);
  const { width, height, channels } = stored;
  const [mirrorsX, mirrorsY] = [MIRRORS_X.includes(code), MIRRORS_Y.includes(code)];
  const transposes = TRANSPOSES.includes(code);
  const upright = createImage(transposes ? { ...stored, width: height, height: width } : stored);
  const [stepX, stepY] = transposes ? [height, 1] : [1, width];
  for (let y = 0, from = 0; y < height; y++) {
    const row = (mirrorsY ? height - 1 - y : y) * stepY;
    for (let x = 0; x < width; x++) {
      const to = (row + (mirrorsX ? width - 1 - x : x) * stepX) * channels;
      for (let channel = 0; channel < channels; channel++) {
        upright.data[to + channel] = stored.data[from++];
      }
    }
  }
  return { ...stored, ...upright };
}
