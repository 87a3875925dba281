import { createImage, type Image } from '@stripline/core/sdk';
import type { Corner } from './corners.ts';

const MARK_COLOUR = [255, 40, 40];

/** The image in colour, with a ring around each corner. */
export function markCorners(image: Image, corners: readonly Corner[]): Image {
  const { width, height, channels } = image;
  const picture = createImage({ width, height, channels: 3, type: 'u8' });
  const firstChannel = (_: number, at: number): number => image.data[Math.floor(at / 3) * channels];
  picture.data.set(channels === 3 ? image.data : picture.data.map(firstChannel));
  const radius = Math.max(3, Math.round(Math.min(width, height) / 150));
  for (const corner of corners) {
    for (let step = 0; step < 8 * radius; step++) {
      const angle = (step * Math.PI) / (4 * radius);
      const x = corner.x + Math.round(radius * Math.cos(angle));
      const y = corner.y + Math.round(radius * Math.sin(angle));
      if (x >= 0 && x < width && y >= 0 && y < height) {
        picture.data.set(MARK_COLOUR, 3 * (y * width + x));
      }
    }
  }
  return picture;
}

/** One image, or two of one shape. */
export function sideBySide([left, right]: readonly Image[]): Image {
  if (!right) return left;
  const pair = createImage({ ...left, width: 2 * left.width });
  const stride = left.width * left.channels;
  for (let y = 0; y < left.height; y++) {
    pair.data.set(left.data.subarray(y * stride, (y + 1) * stride), 2 * y * stride);
    pair.data.set(right.data.subarray(y * stride, (y + 1) * stride), (2 * y + 1) * stride);
  }
  return pair;
}
