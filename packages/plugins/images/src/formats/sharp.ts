// sharp decompresses PNG, JPEG and TIFF. Its defaults are for display, so each one that would change
// a sample is turned off.

import { createRequire } from 'node:module';
import {
  bytesOf,
  createImage,
  damagedFile,
  type Image,
  messageOf,
  type Source,
  truncatedFile,
} from '@stripline/core/sdk';
import type { Sharp } from 'sharp';
import type { Decoded } from '../conversions/decoded.ts';
import type { ImageOptions } from './options.ts';
import { copyChannel } from './samples.ts';

/** Sizes are checked before this, and sharp's own limits would refuse a large TIFF of one strip. */
const SETTINGS = {
  limitInputPixels: false,
  unlimited: true,
  ignoreIcc: true,
  failOn: 'warning',
} as const;

/** On first use, which writing a PNG never is. `require` takes 100 ms less than `import`. */
function loadSharp(): typeof import('sharp').default {
  return createRequire(import.meta.url)('sharp') as typeof import('sharp').default;
}

function colourspaceOf(isGrey: boolean, type: string): string {
  if (type === 'u8') return isGrey ? 'b-w' : 'srgb';
  return isGrey ? 'grey16' : 'rgb16';
}

function explain(source: Source, error: unknown): Error {
  const text = messageOf(error);
  if (/premature end of (jpeg|input)/i.test(text)) return truncatedFile(source);
  if (text.includes('failOn')) return damagedFile(source, 'its compressed pixels do not decode');
  const [cause] = text.trim().split('\n');
  return damagedFile(source, cause.replace(/^\w+: /, '').replace(/[.:\s]+$/, ''));
}

function splitAlpha(rgba: Image, isGrey: boolean): Decoded {
  const image = createImage({ ...rgba, channels: isGrey ? 1 : 3 });
  const alpha = createImage({ ...rgba, channels: 1 });
  for (let channel = 0; channel < image.channels; channel++) {
    copyChannel(rgba, channel, image, channel);
  }
  copyChannel(rgba, 3, alpha, 0);
  return { image, alpha };
}

/** Decodes a file of 1 to 16 unsigned bits, whose size has been checked. */
export async function decompress(
  bytes: Buffer,
  source: Source,
  { applyIcc }: ImageOptions,
): Promise<Decoded> {
  const refuse = (error: unknown): Promise<never> => Promise.reject(explain(source, error));
  const sharp = loadSharp();
  const metadata = await sharp(bytes, SETTINGS).metadata().catch(refuse);
  const { depth, hasAlpha, orientation } = metadata;
  const type = depth === 'ushort' ? 'u16' : 'u8';
  const isGrey = metadata.channels - Number(hasAlpha) === 1;

  const usesProfile = applyIcc && metadata.hasProfile && !isGrey;
  const picture = sharp(bytes, { ...SETTINGS, ignoreIcc: !usesProfile });
  // Left alone, 16-bit colour would end in Display P3.
  if (usesProfile && type === 'u16') picture.withIccProfile('srgb');
  if (usesProfile) source.warn(`${source.name} was converted to sRGB by its ICC profile.`);
  else if (applyIcc) source.warn(`${source.name} has no colour profile that can be applied.`);

  // Grey output has no alpha, so grey with alpha goes by way of RGBA.
  const { data, info } = await picture
    .toColourspace(colourspaceOf(isGrey && !hasAlpha, type))
    .raw({ depth })
    .toBuffer({ resolveWithObject: true })
    .catch(refuse);
  const image = createImage({ ...info, type });
  bytesOf(image.data).set(data);
  return { ...(hasAlpha ? splitAlpha(image, isGrey) : { image }), orientation };
}

/** A grey or RGB image of u8 or u16, ready to be encoded. */
export function encoderOf({ width, height, channels, type, data }: Image): Sharp {
  const raw = { width, height, channels: channels as 1 | 3 };
  const picture = loadSharp()(data, { raw, limitInputPixels: false });
  return picture.toColourspace(colourspaceOf(channels === 1, type));
}
