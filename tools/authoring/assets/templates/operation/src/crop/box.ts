import { createImage, type Image } from 'stripline/sdk';

export interface Box {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

export function brightBox({ width, channels, data }: Image, level: number): Box | undefined {
  let [left, top, right, bottom] = [Infinity, Infinity, -1, -1];
  for (let index = 0; index < data.length; index++) {
    if (data[index] < level) continue;
    const pixel = Math.floor(index / channels);
    left = Math.min(left, pixel % width);
    right = Math.max(right, pixel % width);
    bottom = Math.floor(pixel / width);
    top = Math.min(top, bottom);
  }
  if (right < 0) return undefined;
  return { x: left, y: top, width: right - left + 1, height: bottom - top + 1 };
}

export function cut(image: Image, { x, y, width, height }: Box): Image {
  const { channels, type } = image;
  const part = createImage({ width, height, channels, type });
  for (let row = 0; row < height; row++) {
    const start = ((y + row) * image.width + x) * channels;
    part.data.set(image.data.subarray(start, start + width * channels), row * width * channels);
  }
  return part;
}
