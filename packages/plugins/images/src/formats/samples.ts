// Samples as files lay them out.

import { bytesOf, type Image, type Samples } from '@stripline/core/sdk';

/** Small enough to stay in the cache, and large enough that each write is worth its call. */
const BAND_BYTES = 1 << 20;

/** Changes the byte order of items of `size` bytes, in place. */
export function swapBytes(data: ArrayBufferView, size: number): void {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  if (size === 2) bytes.swap16();
  if (size === 4) bytes.swap32();
  if (size === 8) bytes.swap64();
}

/** The image in runs of whole rows that share its memory, so that a writer never copies it all. */
export function* bandsOf(image: Image): Generator<Image> {
  const stride = image.width * image.channels;
  const rows = Math.ceil(BAND_BYTES / (stride * image.data.BYTES_PER_ELEMENT));
  for (let top = 0; top < image.height; top += rows) {
    const height = Math.min(rows, image.height - top);
    yield { ...image, height, data: image.data.subarray(top * stride, (top + height) * stride) };
  }
}

export function bigEndianBytes(data: Samples): Uint8Array {
  if (data.BYTES_PER_ELEMENT === 1) return bytesOf(data);
  const bytes = new Uint8Array(bytesOf(data));
  swapBytes(bytes, data.BYTES_PER_ELEMENT);
  return bytes;
}

/** One bit a pixel, highest first, set where the sample is `level`. Each row ends on a byte. */
export function packBits({ width, height, data }: Image, level: number): Uint8Array {
  const stride = Math.ceil(width / 8);
  const packed = new Uint8Array(stride * height);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      if (data[y * width + x] === level) packed[y * stride + (x >> 3)] |= 0x80 >> (x & 7);
    }
  }
  return packed;
}

export function largestSample(data: Samples): number {
  let largest = data[0];
  for (let index = 1; index < data.length; index++) {
    if (data[index] > largest) largest = data[index];
  }
  return largest;
}

export function isBlackAndWhite({ type, channels, data }: Image): boolean {
  if (type !== 'u8' || channels !== 1) return false;
  for (let index = 0; index < data.length; index++) {
    if (data[index] !== 0 && data[index] !== 255) return false;
  }
  return true;
}

/** Whether the image came from a 1-bit file, and still fits one. */
export function isBilevel(image: Image): boolean {
  return image.bilevel === true && isBlackAndWhite(image);
}

/** Copies channel `from` of `source` to channel `to` of `target`. */
export function copyChannel(source: Image, from: number, target: Image, to: number): void {
  const { data, channels } = source;
  const pixels = source.width * source.height;
  for (let pixel = 0; pixel < pixels; pixel++) {
    target.data[pixel * target.channels + to] = data[pixel * channels + from];
  }
}
