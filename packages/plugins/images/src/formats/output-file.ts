import { closeSync, openSync, writeFile } from 'node:fs';
import { promisify } from 'node:util';
import { sumOf } from '@stripline/core/sdk';
import { CHUNK_BYTES } from './input-file.ts';

/** Up to this size, joining the parts is quicker than a second call to the system. */
const JOINED_BYTES = 1 << 16;

const writeInBackground = promisify(writeFile);

/** Fills a file. Only the writes go through Node's thread pool, whose trips a small image would feel. */
export async function writeParts(path: string, parts: readonly Uint8Array[]): Promise<void> {
  const isSmall = sumOf(parts.map(({ length }) => length)) <= JOINED_BYTES;
  const descriptor = openSync(path, 'w');
  try {
    for (const part of isSmall ? [Buffer.concat(parts)] : parts) {
      for (let done = 0; done < part.length; done += CHUNK_BYTES) {
        await writeInBackground(descriptor, part.subarray(done, done + CHUNK_BYTES));
      }
    }
  } finally {
    closeSync(descriptor);
  }
}
