import { defineFormat, type Format, imageKind } from '@stripline/core/sdk';
import { advise } from './advice.ts';
import { type Codec, codecOf, codecs } from './codecs.ts';
import { imageOptions } from './options.ts';
import { rowsFormat } from './rows.ts';
import { videoFormats } from './video/index.ts';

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

export const formats: Format[] = [...codecs.map(stillFormat), ...videoFormats, rowsFormat];
