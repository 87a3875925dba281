import {
  bytesOf,
  createImage,
  damagedFile,
  type Image,
  type Samples,
  type SampleType,
  type Source,
} from '@stripline/core/sdk';
import type { Decoded } from '../../conversions/decoded.ts';
import { unsupported } from '../faults.ts';
import type { InputFile } from '../input-file.ts';
import { checkSize, type ImageOptions } from '../options.ts';
import { swapBytes } from '../samples.ts';
import { CODES, type Header, readHeader } from './header.ts';

const RUN_LENGTH = 1 << 16;
const HINT = 'Scale and round it, and save it as uint8, uint16, int16 or int32.';

interface StoredType {
  readonly name: string;
  /** What it is read as. */
  readonly type: SampleType;
  readonly array: {
    readonly BYTES_PER_ELEMENT: number;
    new (length: number): ArrayBufferView & ArrayLike<number | bigint>;
  };
}

const STORED_TYPES = new Map<string, StoredType>([
  ['b1', { name: 'bool', type: 'u8', array: Uint8Array }],
  ['u1', { name: 'uint8', type: 'u8', array: Uint8Array }],
  ['i1', { name: 'int8', type: 's16', array: Int8Array }],
  ['u2', { name: 'uint16', type: 'u16', array: Uint16Array }],
  ['i2', { name: 'int16', type: 's16', array: Int16Array }],
  ['u4', { name: 'uint32', type: 's32', array: Uint32Array }],
  ['i4', { name: 'int32', type: 's32', array: Int32Array }],
  ['u8', { name: 'uint64', type: 's32', array: BigUint64Array }],
  ['i8', { name: 'int64', type: 's32', array: BigInt64Array }],
  ['f4', { name: 'float32', type: 's32', array: Float32Array }],
  ['f8', { name: 'float64', type: 's32', array: Float64Array }],
]);

/** Where the sample at `index` in Fortran order lies in raster order. */
function rasterIndex({ width, height, channels }: Header, index: number): number {
  const [y, x] = [index % height, Math.floor(index / height) % width];
  return (y * width + x) * channels + Math.floor(index / (width * height));
}

/** Changes type and order a run at a time, so that the stored array is never in memory whole. */
async function readConverted(
  file: InputFile,
  header: Header,
  { name, array }: StoredType,
  data: Samples,
): Promise<void> {
  for (let first = 0; first < data.length; first += RUN_LENGTH) {
    const run = new array(Math.min(RUN_LENGTH, data.length - first));
    await file.readInto(header.start + first * array.BYTES_PER_ELEMENT, bytesOf(run));
    if (header.isBigEndian) swapBytes(run, array.BYTES_PER_ELEMENT);
    for (let offset = 0; offset < run.length; offset++) {
      const value = Number(run[offset]);
      const index = header.isFortran ? rasterIndex(header, first + offset) : first + offset;
      data[index] = value;
      if (data[index] === value) continue;
      throw unsupported(file.source, `the ${name} sample ${run[offset]}`, HINT);
    }
  }
}

function asMask(image: Image, source: Source): Image {
  const { data, channels } = image;
  for (let index = 0; index < data.length; index++) data[index] = data[index] ? 255 : 0;
  source.warn(`${source.name} holds bool, and was read as a mask of 0 and 255.`);
  return channels === 1 ? { ...image, bilevel: true } : image;
}

export async function read(file: InputFile, options: ImageOptions): Promise<Decoded> {
  const { source } = file;
  const header = readHeader(file);
  const { width, height, channels, code, start } = header;
  const stored = STORED_TYPES.get(code);
  if (!stored) throw unsupported(source, `samples of type ${code}`, HINT);
  checkSize(source, header, options);
  const { name, type, array } = stored;
  const length = width * height * channels * array.BYTES_PER_ELEMENT;
  file.expect(start, length);
  checkRest(file, start + length);

  const image = createImage({ ...header, type });
  const isNative = CODES[type] === code;
  if (isNative && !header.isFortran) {
    await file.readInto(start, bytesOf(image.data));
    if (header.isBigEndian) swapBytes(image.data, array.BYTES_PER_ELEMENT);
  } else {
    await readConverted(file, header, stored, image.data);
  }
  if (name === 'bool') return { image: asMask(image, source) };
  if (!isNative) source.warn(`${source.name} holds ${name}, and was read exactly as ${type}.`);
  return { image };
}

/** `numpy.save` can append another array. Anything else means that the header is wrong. */
function checkRest(file: InputFile, end: number): void {
  const { source } = file;
  const left = source.size - end;
  if (left === 0) return;
  if (!file.bytes(end, Math.min(left, 6)).equals(source.head.subarray(0, 6))) {
    throw damagedFile(source, `it has ${left} bytes more than its shape needs`);
  }
  source.warn(`${source.name} holds several arrays. The first was read.`);
}
