// The Sub filter and run-length Deflate: quicker than sharp's encoder, and no copy of the image.

import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { constants, createDeflate } from 'node:zlib';
import type { Image, Target } from '@stripline/core/sdk';
import { checkWritable } from '../../faults.ts';
import { bandsOf, bigEndianBytes, isBilevel, packBits } from '../../samples.ts';
import { COLOUR_TYPES, encodeChunk, SIGNATURE } from './chunks.ts';

const SUB_FILTER = 1;
const DEFLATE = { level: 1, strategy: constants.Z_RLE, chunkSize: 1 << 18 };

/** Each byte less the one a pixel to its left, and the filter's code before each row. */
function filterRows(bytes: Uint8Array, rows: number, pixelBytes: number): Uint8Array {
  const stride = bytes.length / rows;
  const filtered = new Uint8Array(bytes.length + rows);
  for (let start = 0, to = 0; start < bytes.length; start += stride) {
    filtered[to++] = SUB_FILTER;
    let from = start;
    for (; from < start + pixelBytes; from++) filtered[to++] = bytes[from];
    for (; from < start + stride; from++) filtered[to++] = bytes[from] - bytes[from - pixelBytes];
  }
  return filtered;
}

function* filteredBands(image: Image, bits: number): Generator<Uint8Array> {
  for (const band of bandsOf(image)) {
    const bytes = bits === 1 ? packBits(band, 255) : bigEndianBytes(band.data);
    yield filterRows(bytes, band.height, Math.ceil((image.channels * bits) / 8));
  }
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
  await pipeline(filteredBands(image, bits), createDeflate(DEFLATE), inChunks, file);
}
