import { writeFile } from 'node:fs/promises';
import { type Image, inputError, SAMPLE_TYPES, type Target } from '@stripline/core/sdk';
import { checkWritable } from '../faults.ts';
import { bandsOf, bigEndianBytes, isBlackAndWhite, largestSample, packBits } from '../samples.ts';

/** The white level, if it holds every sample and would be read back as the same type. */
function maxvalOf({ type, whiteLevel = 0, data }: Image): number {
  const { max } = SAMPLE_TYPES[type];
  const least = type === 'u8' ? 1 : 256;
  const isUsable = Number.isInteger(whiteLevel) && whiteLevel >= least && whiteLevel < max;
  return isUsable && largestSample(data) <= whiteLevel ? whiteLevel : max;
}

function* encodeBitmap(image: Image): Generator<string | Uint8Array> {
  yield `P4\n${image.width} ${image.height}\n`;
  for (const band of bandsOf(image)) yield packBits(band, 0);
}

function* encodeSamples(image: Image): Generator<string | Uint8Array> {
  const { width, height, channels } = image;
  yield `${channels === 1 ? 'P5' : 'P6'}\n${width} ${height}\n${maxvalOf(image)}\n`;
  for (const band of bandsOf(image)) yield bigEndianBytes(band.data);
}

export async function write(image: Image, target: Target): Promise<void> {
  if (target.extension !== '.pbm') {
    checkWritable(image, target, ['u8', 'u16'], { '.pgm': [1], '.ppm': [3] }[target.extension]);
    return writeFile(target.path, encodeSamples(image));
  }
  checkWritable(image, target, ['u8'], [1]);
  if (isBlackAndWhite(image)) return writeFile(target.path, encodeBitmap(image));
  const message = `${target.name} can hold only 0 and 255.`;
  throw inputError('wrong-output-format', message, 'Name a .pgm or .png output.');
}
