import { constants, gunzipSync } from 'node:zlib';
import type { Source } from '@stripline/core/sdk';

export function isGzipped({ head }: Source): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

/** The start of a file's contents, unpacked if need be. It is empty if that fails. */
export function plainHead(source: Source): Buffer {
  if (!isGzipped(source)) return source.head;
  try {
    return gunzipSync(source.head, { finishFlush: constants.Z_SYNC_FLUSH });
  } catch {
    return Buffer.alloc(0);
  }
}

/** A header starts with its own size, which also tells its byte order. */
export function startsWithSize(head: Buffer, bytes: number): boolean {
  return head.length >= 4 && [head.readInt32LE(), head.readInt32BE()].includes(bytes);
}
