import { writeFile } from 'node:fs/promises';
import { damagedFile, type Image, inputError, type Size, type Target } from '@stripline/core/sdk';
import type { Decoded } from '../conversions/decoded.ts';
import { checkWritable, unsupported } from './faults.ts';
import type { InputFile } from './input-file.ts';
import { checkSize, type ImageOptions } from './options.ts';
import { decompress, encoderOf } from './sharp.ts';

const LONGEST_SIDE = 65_500;
const FILL = 0xff;
/** Baseline, extended and progressive, with Huffman codes. */
const READABLE_FRAMES = [0xc0, 0xc1, 0xc2];
const OTHER_FRAMES = [0xc3, 0xc5, 0xc6, 0xc7, 0xc9, 0xca, 0xcb, 0xcd, 0xce, 0xcf, 0xf7];

interface Frame extends Size {
  readonly bits: number;
  readonly channels: number;
}

function findFrame(file: InputFile): Frame {
  for (let position = 2; ;) {
    const segment = file.bytes(position, 10);
    const [lead, marker] = segment;
    if (lead !== FILL) throw damagedFile(file.source, `byte ${position} starts no segment`);
    if (OTHER_FRAMES.includes(marker)) {
      throw unsupported(file.source, 'lossless or arithmetic JPEG coding', 'Save it as PNG.');
    }
    if (READABLE_FRAMES.includes(marker)) {
      const [height, width] = [segment.readUInt16BE(5), segment.readUInt16BE(7)];
      return { width, height, bits: segment[4], channels: segment[9] };
    }
    position += marker === FILL ? 1 : 2 + segment.readUInt16BE(2);
  }
}

export async function read(file: InputFile, options: ImageOptions): Promise<Decoded> {
  const { source } = file;
  const frame = findFrame(file);
  checkSize(source, frame, options);
  if (frame.bits !== 8) {
    throw unsupported(source, `${frame.bits}-bit JPEG samples`, 'Save it as a 16-bit PNG or TIFF.');
  }
  if (frame.channels === 4) source.warn(`${source.name} was converted from CMYK to RGB.`);
  return decompress(await file.whole(), source, options);
}

export async function write(image: Image, target: Target): Promise<void> {
  checkWritable(image, target, ['u8']);
  if (Math.max(image.width, image.height) > LONGEST_SIDE) {
    const message = `${target.name} cannot have a side of over ${LONGEST_SIDE} pixels.`;
    throw inputError('wrong-output-format', message, 'Name a .png output.');
  }
  target.warn(`${target.name} is a JPEG, which changes pixels.`);
  const encoder = encoderOf(image).jpeg({ quality: 95, optimiseCoding: false });
  await writeFile(target.path, await encoder.toBuffer());
}
