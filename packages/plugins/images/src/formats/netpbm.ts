import { readFile } from 'node:fs/promises';
import {
  bytesOf,
  createImage,
  type Image,
  type ImageShape,
  inputError,
  SAMPLE_TYPES,
  type Source,
  type Target,
} from '@stripline/core/sdk';
import { checkWritable, damaged, truncated } from '../faults.ts';
import { checkSize, type ImageOptions } from '../options.ts';
import { readInto, swapBytes, writeAfterHeader } from '../raw-samples.ts';

const [HASH, ZERO, NINE, LINE_FEED, RETURN] = Buffer.from('#09\n\r');

const isSpace = (byte: number): boolean => byte === 0x20 || (byte >= 0x09 && byte <= 0x0d);
const isDigit = (byte: number): boolean => byte >= ZERO && byte <= NINE;

/** Reads the numbers of a header or of a plain file. */
class Scanner {
  position = 2;
  readonly #source: Source;
  readonly #bytes: Buffer;

  constructor(source: Source, bytes: Buffer) {
    this.#source = source;
    this.#bytes = bytes;
  }

  number(mostDigits = Infinity): number {
    const bytes = this.#bytes;
    this.#skipSpace();
    if (this.position >= bytes.length) throw truncated(this.#source);
    if (!isDigit(bytes[this.position]))
      throw damaged(this.#source, `byte ${this.position} is not a digit`);
    let value = 0;
    for (let digits = 0; digits < mostDigits && isDigit(bytes[this.position]); digits++) {
      value = 10 * value + bytes[this.position++] - ZERO;
    }
    return value;
  }

  #skipSpace(): void {
    const bytes = this.#bytes;
    for (let inComment = false; this.position < bytes.length; this.position++) {
      const byte = bytes[this.position];
      if (byte === HASH) inComment = true;
      else if (byte === LINE_FEED || byte === RETURN) inComment = false;
      else if (!inComment && !isSpace(byte)) return;
    }
  }
}

async function readPlain(
  source: Source,
  shape: ImageShape,
  start: number,
  maxval: number | undefined,
): Promise<Image> {
  if (start + shape.width * shape.height * shape.channels > source.size) throw truncated(source);
  const scanner = new Scanner(source, await readFile(source.path));
  const image = createImage(shape);
  scanner.position = start;
  for (let index = 0; index < image.data.length; index++) {
    const value = scanner.number(maxval === undefined ? 1 : Infinity);
    if (value > (maxval ?? 1)) throw damaged(source, `a sample of ${value} is over its maximum`);
    image.data[index] = maxval === undefined ? 255 * (1 - value) : value;
  }
  return image;
}

async function readBits(source: Source, shape: ImageShape, start: number): Promise<Image> {
  const { width, height } = shape;
  const stride = Math.ceil(width / 8);
  if (start + stride * height > source.size) throw truncated(source);
  const [packed, image] = [new Uint8Array(stride * height), createImage(shape)];
  await readInto(source, start, packed);
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      image.data[y * width + x] = packed[y * stride + (x >> 3)] & (0x80 >> (x & 7)) ? 0 : 255;
    }
  }
  return image;
}

async function readBinary(source: Source, shape: ImageShape, start: number): Promise<Image> {
  const bytes = shape.width * shape.height * shape.channels * SAMPLE_TYPES[shape.type].bytes;
  if (start + bytes > source.size) throw truncated(source);
  const image = createImage(shape);
  await readInto(source, start, bytesOf(image.data));
  swapBytes(image.data);
  return image;
}

export async function read(source: Source, options: ImageOptions): Promise<Image> {
  const variant = source.head[1] - ZERO;
  const header = new Scanner(source, source.head);
  const [width, height] = [header.number(), header.number()];
  // A bitmap has no maximum, and its 1 is black.
  const maxval = variant % 3 === 1 ? undefined : header.number();
  if (width === 0 || height === 0) throw damaged(source, `its size is ${width}x${height}`);
  if (maxval === 0 || (maxval ?? 1) > 0xffff)
    throw damaged(source, `its maximum value is ${maxval}`);
  checkSize(source, { width, height }, options);
  const type = (maxval ?? 1) > 0xff ? 'u16' : 'u8';
  const shape = { width, height, channels: variant % 3 === 0 ? 3 : 1, type } as const;
  if (variant <= 3) return readPlain(source, shape, header.position, maxval);
  return (maxval === undefined ? readBits : readBinary)(source, shape, header.position + 1);
}

function packBits({ width, height, data }: Image, { name }: Target): Uint8Array {
  if (!data.every((sample) => sample === 0 || sample === 255)) {
    throw inputError(
      'wrong-output-format',
      `${name} can hold only 0 and 255.`,
      'Name a .pgm or .png output.',
    );
  }
  const stride = Math.ceil(width / 8);
  const packed = new Uint8Array(stride * height);
  data.forEach((sample, index) => {
    const x = index % width;
    if (sample === 0) packed[((index - x) / width) * stride + (x >> 3)] |= 0x80 >> (x & 7);
  });
  return packed;
}

export function write(image: Image, target: Target): Promise<void> {
  const { width, height, channels, type, data } = image;
  if (target.extension === '.pbm') {
    checkWritable(image, target, ['u8'], [1]);
    return writeAfterHeader(
      target.path,
      Buffer.from(`P4\n${width} ${height}\n`),
      packBits(image, target),
    );
  }
  checkWritable(image, target, ['u8', 'u16'], { '.pgm': [1], '.ppm': [3] }[target.extension]);
  const header = `${channels === 1 ? 'P5' : 'P6'}\n${width} ${height}\n${SAMPLE_TYPES[type].max}\n`;
  return writeAfterHeader(
    target.path,
    Buffer.from(header),
    type === 'u8' ? data : swapBytes(data.slice()),
  );
}
