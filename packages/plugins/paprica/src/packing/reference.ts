import { createImage, type Image, type Size, times } from '@stripline/core/sdk';
import { createPlane, type Plane, strideOf } from '../block/plane.ts';
import type { PackInput, UnpackInput } from './kernel.ts';

function eachSample(
  { width, height }: Size,
  visit: (sample: number, word: number, shift: number) => void,
): void {
  const stride = strideOf(width);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) visit(y * width + x, y * stride + (x >> 5), x & 31);
  }
}

export function packPlainly({ image, layerCount }: PackInput): Plane[] {
  return times(layerCount, (bit) => {
    const plane = createPlane(image);
    eachSample(image, (sample, word, shift) => {
      const value = layerCount === 1 ? Number(image.data[sample] !== 0) : image.data[sample];
      plane[word] |= ((value >> bit) & 1) << shift;
    });
    return plane;
  });
}

export function unpackPlainly({ shape, planes }: UnpackInput): Image {
  const image = createImage(shape);
  planes.forEach((plane, bit) => {
    if (!plane) return;
    eachSample(shape, (sample, word, shift) => {
      image.data[sample] |= ((plane[word] >>> shift) & 1) << bit;
    });
  });
  return image;
}
