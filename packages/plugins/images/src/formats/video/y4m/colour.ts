// Between RGB and the Y'CbCr of ITU-R BT.601, which a .y4m is taken to hold: it cannot say.

import { createImage, type Image, type Samples } from '@stripline/core/sdk';
import { type Header, planeLengths } from './header.ts';

const [RED, GREEN, BLUE] = [0.299, 0.587, 0.114];
const [BLUE_SPAN, RED_SPAN] = [2 * (1 - BLUE), 2 * (1 - RED)];
/** The studio range, in 8-bit levels. */
const [BLACK, LUMA_LEVELS, CHROMA_LEVELS, NEUTRAL] = [16, 219, 224, 128];

/** 8-bit RGB from a frame's planes. Each chroma sample is repeated over its pixels. */
export function toRgb(header: Header, planes: Samples): Image {
  const { width, height, bits, isFullRange, chroma = { width: 1, height: 1 } } = header;
  const image = createImage({ width, height, channels: 3, type: 'u8' });
  const rgb = new Uint8ClampedArray(image.data.buffer);
  const [lumaLength, chromaLength] = planeLengths(header);
  const chromaWidth = Math.ceil(width / chroma.width);
  const level = 2 ** (8 - bits);
  const [black, lumaGain, chromaGain] = isFullRange
    ? [0, 1, 1]
    : [BLACK, 255 / LUMA_LEVELS, 255 / CHROMA_LEVELS];
  for (let y = 0, pixel = 0; y < height; y++) {
    const chromaRow = lumaLength + Math.floor(y / chroma.height) * chromaWidth;
    for (let x = 0; x < width; x++, pixel++) {
      const at = chromaRow + Math.floor(x / chroma.width);
      const luma = (planes[pixel] * level - black) * lumaGain;
      const blue = luma + BLUE_SPAN * chromaGain * (planes[at] * level - NEUTRAL);
      const red = luma + RED_SPAN * chromaGain * (planes[at + chromaLength] * level - NEUTRAL);
      rgb[3 * pixel] = red;
      rgb[3 * pixel + 1] = (luma - RED * red - BLUE * blue) / GREEN;
      rgb[3 * pixel + 2] = blue;
    }
  }
  return image;
}

/** Three full planes in the studio range, from 8-bit RGB. */
export function toPlanes({ width, height, data }: Image): Uint8ClampedArray {
  const length = width * height;
  const planes = new Uint8ClampedArray(3 * length);
  for (let pixel = 0; pixel < length; pixel++) {
    const red = data[3 * pixel] / 255;
    const blue = data[3 * pixel + 2] / 255;
    const luma = RED * red + (GREEN * data[3 * pixel + 1]) / 255 + BLUE * blue;
    planes[pixel] = BLACK + LUMA_LEVELS * luma;
    planes[length + pixel] = NEUTRAL + (CHROMA_LEVELS * (blue - luma)) / BLUE_SPAN;
    planes[2 * length + pixel] = NEUTRAL + (CHROMA_LEVELS * (red - luma)) / RED_SPAN;
  }
  return planes;
}
