import { chunksOf, damagedFile, type Source } from '@stripline/core/sdk';
import type { Decoded } from '../../conversions/decoded.ts';
import { fromShallowGrey } from '../../conversions/levels.ts';
import { fromPalette } from '../../conversions/palette.ts';
import type { InputFile } from '../input-file.ts';
import { checkSize, type ImageOptions } from '../options.ts';
import { decompress } from '../sharp.ts';
import {
  verifyChecksum,
  type Chunk,
  COLOUR_TYPES,
  encodeChunk,
  SIGNATURE,
  splitChunks,
} from './chunks.ts';

const START = Buffer.concat([SIGNATURE, Buffer.from('\0\0\0\x0dIHDR', 'latin1')]);
const [BITS, COLOUR_TYPE] = [8, 9];

/** The decoder is strict, so it is shown only the chunks that bear on the samples. */
function assemble(header: Buffer, chunks: readonly Chunk[], extra: readonly string[]): Buffer {
  const types = ['IDAT', 'eXIf', 'IEND', ...extra];
  const kept = chunks.filter(({ type }) => types.includes(type)).map(({ whole }) => whole);
  return Buffer.concat([SIGNATURE, encodeChunk('IHDR', header), ...kept]);
}

async function readIndexed(
  chunks: readonly Chunk[],
  source: Source,
  options: ImageOptions,
): Promise<Decoded> {
  const bodyOf = (name: string): Buffer | undefined =>
    chunks.find(({ type }) => type === name)?.body;
  const entries = bodyOf('PLTE');
  if (!entries || entries.length % 3 !== 0) throw damagedFile(source, 'it has no whole palette');
  const header = Buffer.from(chunks[0].body);
  header[COLOUR_TYPE] = COLOUR_TYPES.grey;
  const { image, orientation } = await decompress(assemble(header, chunks, []), source, options);
  const colours = chunksOf([...entries], 3);
  const palette = { bits: header[BITS], type: 'u8', colours, opacities: bodyOf('tRNS') } as const;
  return { ...fromPalette(image, palette, source, options), orientation };
}

export async function read(file: InputFile, options: ImageOptions): Promise<Decoded> {
  const { source } = file;
  if (!file.bytes(0, START.length).equals(START)) throw damagedFile(source, 'it has no PNG header');
  const header = file.bytes(START.length, 13);
  checkSize(source, { width: header.readUInt32BE(0), height: header.readUInt32BE(4) }, options);

  const chunks = splitChunks(await file.whole(), source);
  for (const chunk of chunks) {
    if (['IHDR', 'PLTE', 'tRNS', 'IDAT'].includes(chunk.type)) verifyChecksum(chunk, source);
    if (chunk.type === 'acTL') source.warn(`${source.name} is animated. Its still image was read.`);
  }
  if (header[COLOUR_TYPE] === COLOUR_TYPES.palette) return readIndexed(chunks, source, options);
  const extra = options.applyIcc ? ['tRNS', 'iCCP'] : ['tRNS'];
  const decoded = await decompress(assemble(header, chunks, extra), source, options);
  return { ...decoded, image: fromShallowGrey(decoded.image, header[BITS], source) };
}
