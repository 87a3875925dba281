import {
  createImage,
  damagedFile,
  type Image,
  type SampleType,
  type Source,
} from '@stripline/core/sdk';
import type { ImageOptions } from '../formats/options.ts';
import { largestSample } from '../formats/samples.ts';
import type { Decoded } from './decoded.ts';

export interface Palette {
  /** The depth of the indices. */
  readonly bits: number;
  readonly type: SampleType;
  /** Red, green and blue, for each index. */
  readonly colours: readonly (readonly number[])[];
  /** Indices past its end are opaque. */
  readonly opacities?: Uint8Array;
}

function lookUpEach(indices: Image, table: Palette['colours'], type: SampleType): Image {
  const channels = table[0].length;
  const image = createImage({ ...indices, channels, type });
  for (let pixel = 0; pixel < indices.data.length; pixel++) {
    const entry = table[indices.data[pixel]];
    for (let channel = 0; channel < channels; channel++) {
      image.data[pixel * channels + channel] = entry[channel];
    }
  }
  return image;
}

function expand(indices: Image, { bits, type, colours }: Palette): Image {
  const isGrey = colours.every(([red, green, blue]) => red === green && green === blue);
  if (!isGrey) return lookUpEach(indices, colours, type);
  const levels = colours.map(([level]) => [level]);
  const image = lookUpEach(indices, levels, type);
  const isBilevel = bits === 1 && levels.every(([level]) => level === 0 || level === 255);
  return isBilevel ? { ...image, bilevel: true } : image;
}

/** `indices` were decoded as grey, so those of under 8 bits arrive scaled to 0-255. */
export function fromPalette(
  indices: Image,
  palette: Palette,
  source: Source,
  { paletteIndices }: ImageOptions,
): Decoded {
  const { bits, colours, opacities } = palette;
  const { data } = indices;
  if (bits < 8) for (let pixel = 0; pixel < data.length; pixel++) data[pixel] >>= 8 - bits;
  const largest = largestSample(data);
  if (largest >= colours.length) throw damagedFile(source, `its palette has no entry ${largest}`);
  const alphas = colours.map((_, index) => [opacities?.[index] ?? 255]);
  const alpha = opacities && lookUpEach(indices, alphas, 'u8');
  if (paletteIndices) return { image: indices, alpha };
  source.warn(`${source.name} was expanded through its palette. See --palette-indices.`);
  return { image: expand(indices, palette), alpha };
}
