import { join } from 'node:path';
import { type Frames, type Image, inputError, type Source } from '@stripline/core/sdk';
import { convert } from '../../../conversions/index.ts';
import { listImages } from '../../../sequences/listing.ts';
import { mapAhead } from '../../../sequences/overlap.ts';
import { ofOneShape } from '../../../sequences/shape.ts';
import { codecOf } from '../../codecs.ts';
import { noSuchPage } from '../../faults.ts';
import { InputFile } from '../../input-file.ts';
import type { ImageOptions } from '../../options.ts';
import { readImage } from '../../read-image.ts';
import { listPages } from '../../tiff/directory.ts';
import { readPage } from '../../tiff/page.ts';

/** Passes on each kind of warning once, since a thousand frames would repeat it. */
function warningOnce(source: Source, said: Set<string>): Source {
  const warn = (message: string): void => {
    const kind = message.replace(source.name, '');
    if (!said.has(kind)) source.warn(`${message} This is not repeated for later frames.`);
    said.add(kind);
  };
  return { ...source, warn };
}

export async function readFolder(folder: Source, options: ImageOptions): Promise<Frames> {
  const { names, warnings } = await listImages(folder.path, folder.name);
  if (names.length === 0) {
    throw inputError(
      'no-frames',
      `${folder.name} holds no images.`,
      'Name the folder they are in.',
    );
  }
  for (const warning of warnings) folder.warn(warning);
  const said = new Set<string>();
  const readEntry = async (name: string): Promise<Image> => {
    const source = warningOnce(await folder.entry(name), said);
    const codec = codecOf(source.head);
    if (codec) return readImage(codec, source, options);
    const message = `${source.name} is not in a known image format.`;
    throw inputError('unsupported-format', message, 'Replace it, or move it away.');
  };
  const nameOf = (index: number): string => join(folder.name, names[index]);
  return {
    count: names.length,
    [Symbol.asyncIterator]: () => ofOneShape(mapAhead(names, readEntry), nameOf),
  };
}

async function* readPages(source: Source, options: ImageOptions): AsyncGenerator<Image> {
  const { page: chosen } = options;
  const file = new InputFile(source);
  try {
    const pages = listPages(file);
    if (chosen && chosen > pages.length) throw noSuchPage(source, chosen, pages.length);
    yield* mapAhead(chosen ? [pages[chosen - 1]] : pages, async (page) =>
      convert(await readPage(page, options), source, options),
    );
  } finally {
    file.close();
  }
}

export function readStack(stack: Source, options: ImageOptions): Frames {
  const source = warningOnce(stack, new Set());
  const nameOf = (index: number): string => `Page ${index + 1} of ${source.name}`;
  return { [Symbol.asyncIterator]: () => ofOneShape(readPages(source, options), nameOf) };
}
