// PNG, JPEG and TIFF, through sharp. Its defaults are for display, so each one that would change a
// sample is turned off.

import { readFile, writeFile } from 'node:fs/promises';
import { createRequire } from 'node:module';
import {
  bytesOf,
  createImage,
  type Image,
  messageOf,
  type Source,
  type Target,
} from '@stripline/core/sdk';
import type { Metadata } from 'sharp';
import { checkWritable, damaged, truncated, unsupported } from '../faults.ts';
import { checkSize, type ImageOptions } from '../options.ts';

// `require` takes 100 ms less than `import`.
const sharp = createRequire(import.meta.url)('sharp') as typeof import('sharp').default;

function colourspaceOf(channels: number, type: string): string {
  if (type === 'u8') return channels === 1 ? 'b-w' : 'srgb';
  return channels === 1 ? 'grey16' : 'rgb16';
}

function explain(source: Source, error: unknown): Error {
  const cause = messageOf(error).trim().split('\n')[0];
  return /end of|premature|truncated|read error|not enough/i.test(messageOf(error))
    ? truncated(source)
    : damaged(source, cause);
}

function checkReadable(source: Source, { pages = 1, depth, space }: Metadata): void {
  if (pages > 1)
    throw unsupported(source, `${pages} pages`, 'Save the page that you want by itself.');
  if (space === 'cmyk') throw unsupported(source, 'CMYK colour', 'Save it as RGB.');
  if (depth !== 'uchar' && depth !== 'ushort') {
    throw unsupported(source, `samples of type ${depth}`, 'Save it with 8 or 16 unsigned bits.');
  }
}

export async function read(source: Source, options: ImageOptions): Promise<Image> {
  const settings = {
    limitInputPixels: false,
    ignoreIcc: true,
    autoOrient: true,
    failOn: 'warning',
  } as const;
  const picture = sharp(await readFile(source.path), settings);
  const refuse = (error: unknown): Promise<never> => Promise.reject(explain(source, error));
  const metadata = await picture.metadata().catch(refuse);
  checkSize(source, metadata, options);
  checkReadable(source, metadata);
  if (metadata.hasAlpha) source.warn(`The alpha channel of ${source.name} was dropped.`);

  const type = metadata.depth === 'ushort' ? 'u16' : 'u8';
  const channels = metadata.channels - Number(metadata.hasAlpha) === 1 ? 1 : 3;
  const { data, info } = await picture
    .removeAlpha()
    .toColourspace(colourspaceOf(channels, type))
    .raw({ depth: metadata.depth })
    .toBuffer({ resolveWithObject: true })
    .catch(refuse);
  const image = createImage({ width: info.width, height: info.height, channels, type });
  bytesOf(image.data).set(data);
  return image;
}

export async function write(image: Image, target: Target): Promise<void> {
  const isJpeg = target.extension.startsWith('.jp');
  checkWritable(image, target, isJpeg ? ['u8'] : ['u8', 'u16']);
  const { width, height, type, data } = image;
  const raw = { width, height, channels: image.channels as 1 | 3 };
  const picture = sharp(data, { raw, limitInputPixels: false }).toColourspace(
    colourspaceOf(raw.channels, type),
  );
  if (isJpeg) {
    target.warn(`${target.name} is a JPEG, which changes pixels.`);
    picture.jpeg({ quality: 95, optimiseCoding: false });
  } else if (target.extension === '.png') {
    picture.png();
  } else {
    picture.tiff({ compression: 'lzw' });
  }
  await writeFile(target.path, await picture.toBuffer());
}
