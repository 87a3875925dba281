import type { Random } from '@stripline/authoring';
import type { Image } from '@stripline/core/sdk';

export function imageOf(rows: number[][]): Image {
  const data = Uint8Array.from(rows.flat());
  return { width: rows[0].length, height: rows.length, channels: 1, type: 'u8', data };
}

/** A mask from a picture in which `#` is foreground. */
export function drawn(...lines: string[]): Image {
  return imageOf(lines.map((line) => line.split('').map((mark) => (mark === '#' ? 255 : 0))));
}

export function pictureOf({ width, height, data }: Image): string[] {
  const marks = Array.from(data, (sample) => ({ 0: '.', 255: '#' })[sample] ?? '?').join('');
  return Array.from({ length: height }, (_, y) => marks.slice(y * width, (y + 1) * width));
}

/** Foreground of any value from 1, on about `percent` of the pixels. */
export function randomMask(random: Random, width: number, height: number, percent: number): Image {
  const data = Uint8Array.from({ length: width * height }, () =>
    random.integer(0, 999) < 10 * percent ? random.pick([1, 128, 255]) : 0,
  );
  return { width, height, channels: 1, type: 'u8', data };
}

/** The sample, or nothing outside the image. */
export function sampleAt(image: Image, x: number, y: number, channel = 0): number | undefined {
  const isInside = x >= 0 && x < image.width && y >= 0 && y < image.height;
  return isInside ? image.data[(y * image.width + x) * image.channels + channel] : undefined;
}

/** An image of the same shape, from a function of the position. */
export function mapped(
  image: Image,
  valueAt: (x: number, y: number, channel: number) => number,
): Image {
  const data = image.data.map((_, index) => {
    const pixel = Math.floor(index / image.channels);
    return valueAt(pixel % image.width, Math.floor(pixel / image.width), index % image.channels);
  });
  return { ...image, data };
}

/** The offsets of the neighbours that touch a pixel. */
export function neighbours(connectivity: number): number[][] {
  const ring = [
    [0, -1],
    [1, -1],
    [1, 0],
    [1, 1],
    [0, 1],
    [-1, 1],
    [-1, 0],
    [-1, -1],
  ];
  return ring.filter((_, index) => connectivity === 8 || index % 2 === 0);
}

/** Applies `step` until it changes nothing, or `limit` times. */
export function untilStable(start: Image, step: (image: Image) => Image, limit = Infinity): Image {
  let current = start;
  for (let done = 0; done < limit; done++) {
    const next = step(current);
    if (next.data.every((sample, index) => sample === current.data[index])) break;
    current = next;
  }
  return current;
}

/** One corridor that winds over the whole image, from the top left. */
export function snake(width: number, height: number): Image {
  const blank: Image = {
    width,
    height,
    channels: 1,
    type: 'u8',
    data: new Uint8Array(width * height),
  };
  return mapped(blank, (x, y) => (x % 2 === 0 || y === (x % 4 === 1 ? height - 1 : 0) ? 255 : 0));
}
