import { crc32 } from '@stripline/core/files';
import { damagedFile, type Source, truncatedFile } from '@stripline/core/sdk';

export const SIGNATURE = Buffer.from('\x89PNG\r\n\x1a\n', 'latin1');
export const COLOUR_TYPES = { grey: 0, rgb: 2, palette: 3 } as const;

export interface Chunk {
  readonly type: string;
  readonly body: Buffer;
  /** With its length, type and checksum. */
  readonly whole: Buffer;
}

export function encodeChunk(type: string, body: Uint8Array): Buffer {
  const chunk = Buffer.alloc(12 + body.length);
  chunk.writeUInt32BE(body.length);
  chunk.write(type, 4, 'latin1');
  chunk.set(body, 8);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4)), chunk.length - 4);
  return chunk;
}

export function verifyChecksum({ type, whole }: Chunk, source: Source): void {
  if (crc32(whole.subarray(4, -4)) === whole.readUInt32BE(whole.length - 4)) return;
  throw damagedFile(source, `its ${type} chunk fails its checksum`);
}

/** Every chunk of a file, up to and with its IEND. */
export function splitChunks(bytes: Buffer, source: Source): Chunk[] {
  const chunks: Chunk[] = [];
  for (let start = SIGNATURE.length; chunks.at(-1)?.type !== 'IEND';) {
    if (start + 12 > bytes.length) throw truncatedFile(source);
    const type = bytes.toString('latin1', start + 4, start + 8);
    if (!/^[a-z]{4}$/i.test(type)) throw damagedFile(source, `byte ${start} starts no chunk`);
    const end = start + 12 + bytes.readUInt32BE(start);
    if (end > bytes.length) throw truncatedFile(source);
    const whole = bytes.subarray(start, end);
    chunks.push({ type, body: whole.subarray(8, -4), whole });
    start = end;
  }
  return chunks;
}
