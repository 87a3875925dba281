import { defineFormat, type Format, framesKind, imageKind } from '@stripline/core/sdk';
import { imageOptions } from '../options.ts';
import { advise } from './advice.ts';
import { type Codec, codecOf, codecs, tiffCodec } from './codecs.ts';

function stillFormat(codec: Codec): Format {
  return defineFormat({
    name: codec.name,
    kind: imageKind,
    extensions: codec.extensions,
    options: imageOptions,
    recognises: ({ head }) => codecOf(head) === codec,
    advise,
    read: async (source, options) =>
      (await import('./read-image.ts')).readImage(codec, source, options),
    write: async (image, target) => (await codec.writer()).write(image, target),
  });
}

const folder = defineFormat({
  name: 'a folder of images',
  kind: framesKind,
  extensions: [],
  options: imageOptions,
  recognises: ({ isFolder }) => isFolder,
  advise,
  read: async (source, options) =>
    (await import('../sequences/frames.ts')).readFolder(source, options),
});

const stack = defineFormat({
  name: 'a TIFF stack',
  kind: framesKind,
  extensions: [],
  options: imageOptions,
  recognises: ({ head }) => codecOf(head) === tiffCodec,
  read: async (source, options) =>
    (await import('../sequences/frames.ts')).readStack(source, options),
});

export const formats: Format[] = [...codecs.map(stillFormat), folder, stack];
