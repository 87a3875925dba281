import {
  createImage,
  type Image,
  inputError,
  SAMPLE_TYPES,
  type Source,
} from '@stripline/core/sdk';
import type { ImageOptions } from '../formats/options.ts';
import type { Decoded } from './decoded.ts';

function maskOf({ image, alpha }: Decoded): Image {
  const mask = createImage({ ...image, channels: 1, type: 'u8' });
  mask.data.fill(255);
  const half = SAMPLE_TYPES[alpha?.type ?? 'u8'].max / 2;
  alpha?.data.forEach((opacity, pixel) => {
    if (opacity < half) mask.data[pixel] = 0;
  });
  return { ...mask, bilevel: true };
}

function flatten({ image, isPremultiplied }: Decoded, alpha: Image, matte: number): Image {
  const { width, height, channels, type, data } = image;
  const opaque = SAMPLE_TYPES[alpha.type].max;
  for (let index = 0; index < data.length; index++) {
    const opacity = alpha.data[Math.floor(index / channels)];
    const sum = data[index] * (isPremultiplied ? opaque : opacity) + matte * (opaque - opacity);
    data[index] = Math.min(Math.round(sum / opaque), SAMPLE_TYPES[type].max);
  }
  return { width, height, channels, type, data };
}

function checkMatte({ type }: Image, matte: number, { name }: Source): void {
  const { max } = SAMPLE_TYPES[type];
  if (matte <= max) return;
  const message = `--matte is ${matte}, and the samples of ${name} end at ${max}.`;
  throw inputError('bad-parameter', message, `Give a level from 0 to ${max}.`);
}

/** Leaves an image with no alpha, which must never count as intensity. */
export function resolveAlpha(
  decoded: Decoded,
  source: Source,
  { transparency, matte }: ImageOptions,
): Image {
  const { image, alpha } = decoded;
  if (transparency === 'mask') {
    const note = alpha ? 'was read as the mask of its alpha' : 'has no alpha, so its mask is white';
    source.warn(`${source.name} ${note}.`);
    return maskOf(decoded);
  }
  if (!alpha) return image;
  const opaque = SAMPLE_TYPES[alpha.type].max;
  if (alpha.data.every((opacity) => opacity === opaque)) return image;
  if (transparency === 'drop') {
    source.warn(
      `${source.name} has pixels that are not opaque, and its alpha was dropped. See --transparency.`,
    );
    return image;
  }
  checkMatte(image, matte, source);
  source.warn(`${source.name} was flattened onto level ${matte}.`);
  return flatten(decoded, alpha, matte);
}
