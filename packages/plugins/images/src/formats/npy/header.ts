import { damagedFile, type ImageShape, type SampleType } from '@stripline/core/sdk';
import { unsupported } from '../faults.ts';
import type { InputFile } from '../input-file.ts';

const MAGIC = '\x93NUMPY';
/** Padding may be long, but no header of a plain array is near this. */
const LONGEST_HEADER = 1 << 20;

/** NumPy's name for each type of sample. */
export const CODES: Readonly<Record<SampleType, string>> = {
  u8: 'u1',
  u16: 'u2',
  s16: 'i2',
  s32: 'i4',
};

export interface Header extends Omit<ImageShape, 'type'> {
  /** Such as `u2`. */
  readonly code: string;
  readonly isBigEndian: boolean;
  readonly isFortran: boolean;
  /** Where the samples start. */
  readonly start: number;
}

function readText(file: InputFile): { text: string; start: number } {
  const [version] = file.bytes(MAGIC.length, 1);
  if (version < 1 || version > 3) {
    throw unsupported(file.source, `.npy version ${version}`, 'Save it again with numpy.save.');
  }
  const lengthBytes = version === 1 ? 2 : 4;
  const length = file.bytes(8, lengthBytes).readUIntLE(0, lengthBytes);
  if (length > LONGEST_HEADER) throw damagedFile(file.source, `its header claims ${length} bytes`);
  const text = file.bytes(8 + lengthBytes, length).toString('latin1');
  return { text: text.replaceAll('"', "'"), start: 8 + lengthBytes + length };
}

export function readHeader(file: InputFile): Header {
  const { source } = file;
  const { text, start } = readText(file);
  if (/'descr'\s*:\s*\[/.test(text)) {
    throw unsupported(source, 'records with named fields', 'Save one field as a plain array.');
  }
  const type = /'descr'\s*:\s*'([<>|=]?)([\w[\]]+)'/.exec(text);
  const order = /'fortran_order'\s*:\s*(True|False)/.exec(text);
  // Python 2 wrote an L after each side.
  const sides = /'shape'\s*:\s*\(([\dL\s,]*)\)/.exec(text);
  if (!type || !order || !sides) {
    throw damagedFile(source, 'its header lacks a type, order or shape');
  }
  const shape = (sides[1].match(/\d+/g) ?? []).map(Number);
  if (shape.length < 2 || shape.length > 3 || shape.includes(0)) {
    const hint = 'Save height x width, or height x width x channels.';
    throw unsupported(source, `the shape (${shape.join(', ')})`, hint);
  }
  const [height, width, channels = 1] = shape;
  const [isBigEndian, isFortran] = [type[1] === '>', order[1] === 'True'];
  return { width, height, channels, code: type[2], isBigEndian, isFortran, start };
}

export function encodeHeader(
  { width, height, channels, type }: ImageShape,
  code = CODES[type],
): Buffer {
  const shape = (channels === 1 ? [height, width] : [height, width, channels]).join(', ');
  const descr = `${code.endsWith('1') ? '|' : '<'}${code}`;
  // The header is padded, so that the samples start at a multiple of 64 bytes.
  const header = Buffer.alloc(128, ' ');
  header.write(`${MAGIC}\x01\x00`, 'latin1');
  header.writeUInt16LE(header.length - 10, 8);
  header.write(`{'descr': '${descr}', 'fortran_order': False, 'shape': (${shape}), }`, 10);
  header.write('\n', header.length - 1);
  return header;
}
