// ffmpeg takes an AVI that is cut between two frames for a shorter one, so we check its length.

import { type Source, truncatedFile } from '@stripline/core/sdk';
import { InputFile } from '../../input-file.ts';

const HEADER_BYTES = 12;
/** The tag and the length, which the length leaves out. */
const UNCOUNTED_BYTES = 8;
/** What a writer that cannot seek leaves as the length. */
const UNKNOWN_LENGTH = 0xffff_ffff;

const startsChunk = (bytes: Buffer): boolean =>
  /^RIFF.{4}AVI[ X]/s.test(bytes.toString('latin1', 0, HEADER_BYTES));

/** Refuses an AVI that ends within a RIFF chunk. One of over 1 GiB has several. */
export async function checkAviLength(source: Source): Promise<void> {
  if (!startsChunk(source.head)) return;
  const file = new InputFile(source);
  try {
    for (let position = 0; position + HEADER_BYTES <= source.size;) {
      const header = file.bytes(position, HEADER_BYTES);
      const length = header.readUInt32LE(4);
      if (!startsChunk(header) || length === UNKNOWN_LENGTH) return;
      position += UNCOUNTED_BYTES + length;
      if (position > source.size) throw truncatedFile(source);
    }
  } finally {
    file.close();
  }
}
