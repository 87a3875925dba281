import { type Tag, TAGS } from './directory.ts';

export type Fields = Partial<Record<Tag, readonly number[]>>;

export const HEADER_BYTES = 8;
const ENTRY_BYTES = 12;
const BYTE_FIELDS: readonly Tag[] = ['jpegTables', 'iccProfile'];

function typeOf(tag: Tag, values: readonly number[]): { code: number; size: number } {
  if (BYTE_FIELDS.includes(tag)) return { code: 7, size: 1 };
  return values.every((value) => value <= 0xffff) ? { code: 3, size: 2 } : { code: 4, size: 4 };
}

/** A TIFF of one page. `body` follows the header, and the fields' offsets must say so. */
export function assembleTiff(fields: Fields, body: Uint8Array, isLittleEndian: boolean): Buffer {
  const encode = (size: number, values: readonly number[]): Buffer => {
    const bytes = Buffer.alloc(size * values.length);
    const method = isLittleEndian ? 'writeUIntLE' : 'writeUIntBE';
    values.forEach((value, index) => bytes[method](value % 2 ** 32, index * size, size));
    return bytes;
  };
  const present = (Object.entries(fields) as [Tag, readonly number[]][])
    .filter(([, values]) => values.length > 0)
    .toSorted(([a], [b]) => TAGS[a] - TAGS[b]);
  const start = HEADER_BYTES + body.length;
  const [entries, overflow]: Buffer[][] = [[], []];
  let free = start + 2 + present.length * ENTRY_BYTES + 4;
  for (const [tag, values] of present) {
    const { code, size } = typeOf(tag, values);
    const bytes = encode(size, size === 1 ? values.map((value) => value & 0xff) : values);
    const isInline = bytes.length <= 4;
    entries.push(encode(2, [TAGS[tag], code]), encode(4, [values.length]));
    entries.push(isInline ? Buffer.concat([bytes], 4) : encode(4, [free]));
    if (isInline) continue;
    overflow.push(bytes);
    free += bytes.length;
  }
  const header = [Buffer.from(isLittleEndian ? 'II*\0' : 'MM\0*'), encode(4, [start])];
  const directory = [encode(2, [present.length]), ...entries, encode(4, [0])];
  return Buffer.concat([...header, body, ...directory, ...overflow]);
}
