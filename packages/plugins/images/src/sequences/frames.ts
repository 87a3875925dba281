import {
  describeShape,
  type Frames,
  type Image,
  inputError,
  sameShape,
  type Source,
} from '@stripline/core/sdk';
import { convert } from '../conversions/index.ts';
import { noSuchPage } from '../faults.ts';
import { codecOf } from '../formats/codecs.ts';
import { readImage } from '../formats/read-image.ts';
import { listPages } from '../formats/tiff/directory.ts';
import { readPage } from '../formats/tiff/page.ts';
import { InputFile } from '../input-file.ts';
import type { ImageOptions } from '../options.ts';
import { listImages } from './listing.ts';

type NamedFrames = AsyncIterable<readonly [name: string, frame: Image]>;

/** Frames that must all have the first one's shape. Each loop over them reads them afresh. */
function ofOneShape(read: () => NamedFrames): Frames {
  return {
    async *[Symbol.asyncIterator]() {
      let first: Omit<Image, 'data'> | undefined;
      for await (const [name, frame] of read()) {
        const { data: _data, ...shape } = frame;
        first ??= shape;
        if (!sameShape(first, shape)) {
          throw inputError(
            'frame-changed',
            `${name} is ${describeShape(shape)}, and the frames before it are ${describeShape(first)}.`,
            'Give frames of one size and type.',
          );
        }
        yield frame;
      }
    },
  };
}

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
  return ofOneShape(async function* () {
    for (const name of names) {
      const source = warningOnce(await folder.entry(name), said);
      const codec = codecOf(source.head);
      if (!codec) {
        const message = `${source.name} is not in a known image format.`;
        throw inputError('unsupported-format', message, 'Replace it, or move it away.');
      }
      yield [source.name, await readImage(codec, source, options)];
    }
  });
}

export function readStack(stack: Source, options: ImageOptions): Frames {
  const source = warningOnce(stack, new Set());
  const { page: chosen } = options;
  return ofOneShape(async function* () {
    const file = await InputFile.open(source);
    try {
      const pages = listPages(file);
      if (chosen && chosen > pages.length) throw noSuchPage(source, chosen, pages.length);
      for (const [index, page] of pages.entries()) {
        if (chosen && chosen !== index + 1) continue;
        const frame = convert(await readPage(page, options), source, options);
        yield [`Page ${index + 1} of ${source.name}`, frame];
      }
    } finally {
      await file.close();
    }
  });
}
