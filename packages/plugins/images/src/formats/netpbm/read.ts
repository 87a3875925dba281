import {
  bytesOf,
  createImage,
  damagedFile,
  type Image,
  type ImageShape,
  SAMPLE_TYPES,
  type Source,
} from '@stripline/core/sdk';
import type { Decoded } from '../../conversions/decoded.ts';
import type { InputFile } from '../input-file.ts';
import { checkSize, type ImageOptions } from '../options.ts';
import { bandsOf, largestSample, swapBytes } from '../samples.ts';
import { Scanner } from './scanner.ts';

interface Header extends ImageShape {
  readonly isPlain: boolean;
  /** One bit a pixel, in which 1 is black. */
  readonly isBitmap: boolean;
  readonly maxval: number;
}

function readHeader(source: Source, scanner: Scanner): Header {
  const variant = Number(source.head.toString('latin1', scanner.position - 1, scanner.position));
  const isBitmap = variant % 3 === 1;
  const [width, height] = [scanner.number(), scanner.number()];
  const maxval = isBitmap ? 1 : scanner.number();
  if (width === 0 || height === 0) throw damagedFile(source, `its size is ${width}x${height}`);
  if (maxval < 1 || maxval > 0xffff) {
    throw damagedFile(source, `its maxval is ${maxval}, outside 1 to 65535`);
  }
  const [channels, type] = [variant % 3 === 0 ? 3 : 1, maxval > 0xff ? 'u16' : 'u8'] as const;
  return { width, height, channels, type, isPlain: variant <= 3, isBitmap, maxval };
}

function checkSample(source: Source, sample: number, maxval: number): void {
  if (sample > maxval) {
    throw damagedFile(source, `a sample of ${sample} is over its maxval, ${maxval}`);
  }
}

function readPlain(file: InputFile, scanner: Scanner, header: Header): Image {
  const { source } = file;
  const { width, height, channels, isBitmap, maxval } = header;
  file.expect(scanner.position, width * height * channels);
  const image = createImage(header);
  let sample = 0;
  for (let index = 0; index < image.data.length; index++) {
    sample = scanner.number(isBitmap ? 1 : Infinity);
    checkSample(source, sample, maxval);
    image.data[index] = isBitmap ? 255 * (1 - sample) : sample;
  }
  if (scanner.position === source.size && sample > 0 && 10 * sample <= maxval) {
    source.warn(`${source.name} has no line end after its last sample, which may be cut short.`);
  }
  return image;
}

async function readBits(file: InputFile, start: number, header: Header): Promise<Image> {
  const { width } = header;
  const stride = Math.ceil(width / 8);
  const image = createImage(header);
  let position = start;
  for (const { height, data } of bandsOf(image)) {
    const packed = new Uint8Array(stride * height);
    await file.readInto(position, packed);
    position += packed.length;
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        data[y * width + x] = packed[y * stride + (x >> 3)] & (0x80 >> (x & 7)) ? 0 : 255;
      }
    }
  }
  return image;
}

async function readBytes(file: InputFile, start: number, header: Header): Promise<Image> {
  const { bytes, max } = SAMPLE_TYPES[header.type];
  const image = createImage(header);
  await file.readInto(start, bytesOf(image.data));
  swapBytes(image.data, bytes);
  if (header.maxval < max) checkSample(file.source, largestSample(image.data), header.maxval);
  return image;
}

async function readBinary(file: InputFile, scanner: Scanner, header: Header): Promise<Image> {
  const { width, height, channels, type, isBitmap } = header;
  const stride = isBitmap ? Math.ceil(width / 8) : width * channels * SAMPLE_TYPES[type].bytes;
  scanner.endHeader();
  const start = scanner.position;
  file.expect(start, stride * height);
  scanner.position += stride * height;
  // The line feed would be taken for the first sample, and every other would move along by one.
  if (scanner.position < file.source.size && file.bytes(start - 1, 2).toString() === '\r\n') {
    throw damagedFile(
      file.source,
      'its header ends in CR LF, as if it had been written in text mode',
    );
  }
  return (isBitmap ? readBits : readBytes)(file, start, header);
}

/** Another image may follow the first. Anything else in a plain file means a wrong header. */
function checkRest(file: InputFile, scanner: Scanner, { width, height, isPlain }: Header): void {
  const { source } = file;
  if (!scanner.hasMore()) return;
  if (isPlain && file.bytes(scanner.position, 1).toString() !== 'P') {
    throw damagedFile(
      source,
      `it goes on at byte ${scanner.position}, past ${width}x${height} pixels`,
    );
  }
  const left = source.size - scanner.position;
  source.warn(`${source.name} has ${left} bytes after its first image, which were not read.`);
}

export async function read(file: InputFile, options: ImageOptions): Promise<Decoded> {
  const { source } = file;
  // An editor may have put a byte-order mark before the "P".
  const scanner = new Scanner(file, source.head.indexOf('P') + 2);
  const header = readHeader(source, scanner);
  checkSize(source, header, options);
  const { type, isPlain, isBitmap, maxval } = header;
  const image = isPlain
    ? readPlain(file, scanner, header)
    : await readBinary(file, scanner, header);
  checkRest(file, scanner, header);
  if (isBitmap) return { image: { ...image, bilevel: true } };
  return { image: maxval < SAMPLE_TYPES[type].max ? { ...image, whiteLevel: maxval } : image };
}
