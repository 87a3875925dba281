import type { Image, Source } from '@stripline/core/sdk';
import { convert } from '../conversions/index.ts';
import type { Codec } from './codecs.ts';
import { InputFile } from './input-file.ts';
import type { ImageOptions } from './options.ts';

export async function readImage(
  codec: Codec,
  source: Source,
  options: ImageOptions,
): Promise<Image> {
  const { page = 1 } = options;
  // Not an error, since the option may be meant for another of the job's files.
  if (page > 1 && !codec.hasPages) source.warn(`${source.name} has no pages for --page to choose.`);
  const reader = await codec.reader();
  const file = new InputFile(source);
  try {
    return convert(await reader.read(file, options), source, options);
  } finally {
    file.close();
  }
}
