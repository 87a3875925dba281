// The 348 bytes of a NIfTI-1 header, as numbers.

import { times } from '@stripline/core/sdk';

export const HEADER_BYTES = 348;
/** The header, and four bytes that say it has no extensions. */
export const DATA_OFFSET = 352;
const MAGIC_OFFSET = 344;
const SINGLE_FILE_MAGIC = 'n+1\0';

const WIDTHS = { Uint8: 1, Int16: 2, Int32: 4, Float32: 4 } as const;

/** Each field's offset, type and count. */
const FIELDS = {
  headerBytes: [0, 'Int32', 1],
  dim: [40, 'Int16', 8],
  intent: [68, 'Int16', 1],
  datatype: [70, 'Int16', 1],
  bitpix: [72, 'Int16', 1],
  pixdim: [76, 'Float32', 8],
  dataOffset: [108, 'Float32', 1],
  scale: [112, 'Float32', 2],
  units: [123, 'Uint8', 1],
  formCodes: [252, 'Int16', 2],
  quaternion: [256, 'Float32', 3],
  origin: [268, 'Float32', 3],
  matrix: [280, 'Float32', 12],
  intentName: [328, 'Uint8', 16],
} as const;

export type Header = Readonly<Record<keyof typeof FIELDS, readonly number[]>>;

export function decodeHeader(bytes: Buffer, isLittleEndian: boolean): Header {
  const view = new DataView(bytes.buffer, bytes.byteOffset, HEADER_BYTES);
  const entries = Object.entries(FIELDS).map(([name, [offset, type, count]]) => [
    name,
    times(count, (index) => view[`get${type}`](offset + index * WIDTHS[type], isLittleEndian)),
  ]);
  return Object.fromEntries(entries) as Header;
}

export function encodeHeader(header: Header, isLittleEndian: boolean): Buffer {
  const bytes = Buffer.alloc(DATA_OFFSET);
  const view = new DataView(bytes.buffer, bytes.byteOffset, DATA_OFFSET);
  for (const [name, [offset, type]] of Object.entries(FIELDS)) {
    header[name as keyof Header].forEach((value, index) =>
      view[`set${type}`](offset + index * WIDTHS[type], value, isLittleEndian),
    );
  }
  bytes.write(SINGLE_FILE_MAGIC, MAGIC_OFFSET, 'latin1');
  return bytes;
}

/** Otherwise it is the header of a pair of files, of NIfTI or of Analyze. */
export function isSingleFile(bytes: Buffer): boolean {
  return bytes.toString('latin1', MAGIC_OFFSET, HEADER_BYTES) === SINGLE_FILE_MAGIC;
}
