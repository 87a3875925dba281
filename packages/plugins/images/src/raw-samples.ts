// Samples that a file holds as they are in memory. They are read straight into their image.

import { open, writeFile } from 'node:fs/promises';
import { bytesOf, type Samples, type Source } from '@stripline/core/sdk';
import { truncated } from './faults.ts';

/** One call to the system moves less than 2 GiB. */
const CHUNK_BYTES = 1 << 30;

export async function readInto(
  source: Source,
  position: number,
  target: Uint8Array,
): Promise<void> {
  const file = await open(source.path);
  try {
    for (let done = 0; done < target.length;) {
      const length = Math.min(target.length - done, CHUNK_BYTES);
      const { bytesRead } = await file.read(target, done, length, position + done);
      if (bytesRead === 0) throw truncated(source);
      done += bytesRead;
    }
  } finally {
    await file.close();
  }
}

/** Changes the byte order in place. */
export function swapBytes<Data extends Samples>(data: Data): Data {
  const bytes = Buffer.from(data.buffer, data.byteOffset, data.byteLength);
  if (data.BYTES_PER_ELEMENT === 2) bytes.swap16();
  if (data.BYTES_PER_ELEMENT === 4) bytes.swap32();
  return data;
}

export function writeAfterHeader(path: string, header: Uint8Array, data: Samples): Promise<void> {
  return writeFile(path, [header, bytesOf(data)]);
}
