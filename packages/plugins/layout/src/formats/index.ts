import { defineFormat, type Format, type Source, type Target } from '@stripline/core/sdk';
import { layoutKind } from '../kinds/layout.ts';
import type { Layout } from '../model/layout.ts';
import { type LayoutOptions, layoutOptions } from './options.ts';
import { isCif, isGds, isPolygonJson } from './recognise.ts';

export type Reader = (bytes: Buffer, source: Source, options: LayoutOptions) => Layout;
/** Gives the file's content piece by piece. */
export type Writer = (
  layout: Layout,
  target: Target,
  options: LayoutOptions,
) => Iterable<string | Uint8Array>;

interface Codec {
  readonly name: string;
  readonly extensions: readonly string[];
  readonly reading?: {
    readonly recognises: (source: Source) => boolean;
    readonly load: () => Promise<{ read: Reader }>;
  };
  readonly loadWriter: () => Promise<{ write: Writer }>;
}

const codecs: readonly Codec[] = [
  {
    name: 'gds',
    extensions: ['.gds', '.gds.gz'],
    reading: { recognises: isGds, load: () => import('./gds/read.ts') },
    loadWriter: () => import('./gds/write.ts'),
  },
  {
    name: 'json',
    extensions: ['.json', '.json.gz'],
    reading: { recognises: isPolygonJson, load: () => import('./json.ts') },
    loadWriter: () => import('./json.ts'),
  },
  {
    name: 'cif',
    extensions: ['.cif', '.cif.gz'],
    reading: { recognises: isCif, load: () => import('./cif/read.ts') },
    loadWriter: () => import('./cif/write.ts'),
  },
  { name: 'svg', extensions: ['.svg'], loadWriter: () => import('./svg/write.ts') },
];

export const formats: Format[] = codecs.map(({ name, extensions, reading, loadWriter }) =>
  defineFormat({
    name,
    kind: layoutKind,
    extensions,
    options: layoutOptions,
    // The shapes survive, but each format names layers and cells, and holds holes, in its own way.
    isLossy: true,
    ...(reading && {
      recognises: reading.recognises,
      async read(source: Source, options: LayoutOptions) {
        const [{ readLayout }, { read }] = await Promise.all([
          import('./files.ts'),
          reading.load(),
        ]);
        return { ...(await readLayout(read, source, options)), format: name };
      },
    }),
    async write(layout, target, options) {
      const [{ writePieces }, { write }] = await Promise.all([import('./files.ts'), loadWriter()]);
      await writePieces(write(layout, target, options), target);
    },
  }),
);
