import {
  bytesOf,
  createImage,
  type Image,
  SAMPLE_TYPES,
  type SampleType,
  type Source,
  type Target,
} from '@stripline/core/sdk';
import { damaged, truncated, unsupported } from '../faults.ts';
import { checkSize, type ImageOptions } from '../options.ts';
import { readInto, swapBytes, writeAfterHeader } from '../raw-samples.ts';

const MAGIC = '\x93NUMPY';
const CODES: Readonly<Record<SampleType, string>> = { u8: 'u1', u16: 'u2', s16: 'i2', s32: 'i4' };

interface Header {
  readonly byteOrder: string;
  readonly code: string;
  readonly isFortran: boolean;
  readonly shape: readonly number[];
  readonly end: number;
}

function parseHeader(source: Source): Header {
  const { head } = source;
  if (head.length < 12) throw truncated(source);
  const [start, length] = head[6] === 1 ? [10, head.readUInt16LE(8)] : [12, head.readUInt32LE(8)];
  if (start + length > source.size) throw truncated(source);
  const text = head.toString('latin1', start, start + length);
  const type = /'descr':\s*'([<>|=])(\w+)'/.exec(text);
  const shape = /'shape':\s*\(([\d\s,]*)\)/.exec(text);
  if (!type || !shape) throw damaged(source, 'its header gives no plain type and shape');
  return {
    byteOrder: type[1],
    code: type[2],
    isFortran: /'fortran_order':\s*True/.test(text),
    shape: (shape[1].match(/\d+/g) ?? []).map(Number),
    end: start + length,
  };
}

function fromFortranOrder(stored: Image): Image {
  const { width, height, channels } = stored;
  const image = createImage(stored);
  stored.data.forEach((sample, index) => {
    const [y, x] = [index % height, Math.floor(index / height) % width];
    image.data[(y * width + x) * channels + Math.floor(index / (width * height))] = sample;
  });
  return image;
}

export async function read(source: Source, options: ImageOptions): Promise<Image> {
  const { byteOrder, code, isFortran, shape, end } = parseHeader(source);
  const type = (Object.keys(CODES) as SampleType[]).find((each) => CODES[each] === code);
  if (!type)
    throw unsupported(
      source,
      `samples of type ${code}`,
      'Save it as uint8, uint16, int16 or int32.',
    );
  if (shape.length < 2 || shape.length > 3 || shape.includes(0)) {
    throw unsupported(
      source,
      `the shape (${shape.join(', ')})`,
      'Save height x width, or height x width x channels.',
    );
  }
  const [height, width, channels = 1] = shape;
  checkSize(source, { width, height }, options);
  if (end + width * height * channels * SAMPLE_TYPES[type].bytes > source.size)
    throw truncated(source);
  const image = createImage({ width, height, channels, type });
  await readInto(source, end, bytesOf(image.data));
  if (byteOrder === '>') swapBytes(image.data);
  return isFortran ? fromFortranOrder(image) : image;
}

export function write(
  { width, height, channels, type, data }: Image,
  { path }: Target,
): Promise<void> {
  const shape = (channels === 1 ? [height, width] : [height, width, channels]).join(', ');
  const fields = `{'descr': '${type === 'u8' ? '|' : '<'}${CODES[type]}', 'fortran_order': False, 'shape': (${shape}), }`;
  // The header is padded, so that the samples start at a multiple of 64 bytes.
  const header = Buffer.alloc(128, ' ');
  header.write(`${MAGIC}\x01\x00`, 'latin1');
  header.writeUInt16LE(header.length - 10, 8);
  header.write(fields, 10);
  header.write('\n', header.length - 1);
  return writeAfterHeader(path, header, data);
}
