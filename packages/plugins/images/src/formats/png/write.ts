// The Sub filter and Deflate with no search: quicker than sharp's encoder, and no copy of the image.

import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { constants, createDeflate, deflateSync, type ZlibOptions } from 'node:zlib';
import { type Image, type Target, times } from '@stripline/core/sdk';
import { checkWritable } from '../faults.ts';
import { bandsOf, bigEndianBytes, isBilevel, packBits } from '../samples.ts';
import { COLOUR_TYPES, encodeChunk, SIGNATURE } from './chunks.ts';

const SUB_FILTER = 1;
const TOP_BITS = 0x80_80_80_80 | 0;
const RUNS = { level: 1, strategy: constants.Z_RLE, chunkSize: 1 << 18 };
const CODES_ONLY = { ...RUNS, strategy: constants.Z_HUFFMAN_ONLY };
const ROWS_TRIED = 8;
/** Runs take twice the time, so they must save this share of the bytes. */
const LEAST_SAVING = 0.1;

/** Four differences of bytes at once. The top bits are set apart, so that no borrow crosses. */
function subtractBytes(a: number, b: number): number {
  return ((a | TOP_BITS) - (b & ~TOP_BITS)) ^ ((a ^ ~b) & TOP_BITS);
}

/** Each byte less the one a pixel to its left, and the filter's code before each row. */
function filterRows(bytes: Uint8Array, rows: number, pixelBytes: number): Uint8Array {
  const stride = bytes.length / rows;
  const filtered = Buffer.allocUnsafe(bytes.length + rows);
  const [source, target] = [bytes, filtered].map(
    ({ buffer, byteOffset, length }) => new DataView(buffer, byteOffset, length),
  );
  for (let from = 0, to = 0; from < bytes.length;) {
    const [start, end] = [from, from + stride];
    filtered[to++] = SUB_FILTER;
    for (; from < start + pixelBytes; from++) filtered[to++] = bytes[from];
    for (; from + 4 <= end; from += 4, to += 4) {
      const left = source.getInt32(from - pixelBytes, true);
      target.setInt32(to, subtractBytes(source.getInt32(from, true), left), true);
    }
    for (; from < end; from++) filtered[to++] = bytes[from] - bytes[from - pixelBytes];
  }
  return filtered;
}

function* filteredBands(image: Image, bits: number): Generator<Uint8Array> {
  for (const band of bandsOf(image)) {
    const bytes = bits === 1 ? packBits(band, 255) : bigEndianBytes(band.data);
    yield filterRows(bytes, band.height, Math.ceil((image.channels * bits) / 8));
  }
}

/** Runs shrink a mask or a drawing. They do nothing for a photograph's grain. */
function deflateFor(image: Image, bits: number): ZlibOptions {
  const stride = image.width * image.channels;
  const rows = times(ROWS_TRIED, (index) => {
    const top = Math.floor(((index + 0.5) * image.height) / ROWS_TRIED);
    const data = image.data.subarray(top * stride, (top + 1) * stride);
    return [...filteredBands({ ...image, height: 1, data }, bits)];
  });
  const sample = Buffer.concat(rows.flat());
  const [withRuns, without] = [RUNS, CODES_ONLY].map(
    (options) => deflateSync(sample, { ...options, chunkSize: sample.length + 1024 }).length,
  );
  return withRuns < (1 - LEAST_SAVING) * without ? RUNS : CODES_ONLY;
}

function headerOf({ width, height, channels }: Image, bits: number): Buffer {
  const header = Buffer.alloc(13);
  header.writeUInt32BE(width, 0);
  header.writeUInt32BE(height, 4);
  header.set([bits, channels === 1 ? COLOUR_TYPES.grey : COLOUR_TYPES.rgb], 8);
  return header;
}

export async function write(image: Image, target: Target): Promise<void> {
  checkWritable(image, target, ['u8', 'u16']);
  const bits = isBilevel(image) ? 1 : 8 * image.data.BYTES_PER_ELEMENT;
  async function* inChunks(deflated: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
    yield SIGNATURE;
    yield encodeChunk('IHDR', headerOf(image, bits));
    for await (const piece of deflated) yield encodeChunk('IDAT', piece);
    yield encodeChunk('IEND', Buffer.alloc(0));
  }
  const file = createWriteStream(target.path);
  await pipeline(
    filteredBands(image, bits),
    createDeflate(deflateFor(image, bits)),
    inChunks,
    file,
  );
}
