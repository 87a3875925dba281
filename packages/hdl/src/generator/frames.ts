// Images as a core's words, and back. A word holds a pixel of every image for each lane, lowest first.

import {
  bytesOf,
  createImage,
  type Image,
  type ImageShape,
  SAMPLE_TYPES,
  type Size,
  sumOf,
} from '@stripline/core/sdk';
import type { BoundPhase } from './binding.ts';

export interface WordLayout {
  readonly lanes: number;
  /** It may be more than the pixels need. */
  readonly wordBytes: number;
}

export function wordsInRow(width: number, lanes: number): number {
  return Math.ceil(width / lanes);
}

/** Calls `copy` for each byte of each image, with its place there and in the stream. */
function eachByte(
  images: readonly Image[],
  { lanes, wordBytes }: WordLayout,
  copy: (image: Uint8Array, inImage: number, inStream: number) => void,
): void {
  const sizes = images.map(({ channels, type }) => channels * SAMPLE_TYPES[type].bytes);
  const laneBytes = sumOf(sizes);
  let before = 0;
  images.forEach(({ width, height, data }, index) => {
    const [bytes, size, words] = [bytesOf(data), sizes[index], wordsInRow(width, lanes)];
    for (let y = 0; y < height; y++) {
      for (let x = 0; x < width; x++) {
        const place =
          (y * words + Math.floor(x / lanes)) * wordBytes + (x % lanes) * laneBytes + before;
        for (let byte = 0; byte < size; byte++) {
          copy(bytes, (y * width + x) * size + byte, place + byte);
        }
      }
    }
    before += size;
  });
}

export function streamLength({ width, height }: Size, { lanes, wordBytes }: WordLayout): number {
  return wordsInRow(width, lanes) * height * wordBytes;
}

export function packFrame(images: readonly Image[], layout: WordLayout): Uint8Array {
  const stream = new Uint8Array(streamLength(images[0], layout));
  eachByte(images, layout, (bytes, inImage, inStream) => (stream[inStream] = bytes[inImage]));
  return stream;
}

export function unpackFrame(
  stream: Uint8Array,
  shapes: readonly ImageShape[],
  layout: WordLayout,
): Image[] {
  const images = shapes.map(createImage);
  eachByte(images, layout, (bytes, inImage, inStream) => (bytes[inImage] = stream[inStream]));
  return images;
}

export interface PhaseRun {
  readonly index: number;
  readonly phase: BoundPhase;
  readonly inputs: readonly Image[];
  readonly outputs: readonly ImageShape[];
}

/** Runs phases in turn, and keeps the planes between them. Returns the outputs of the last. */
export async function runPhases(
  phases: readonly BoundPhase[],
  images: readonly Image[],
  run: (step: PhaseRun) => Promise<readonly Image[]> | readonly Image[],
): Promise<readonly Image[]> {
  const slots = [...images];
  let made: readonly Image[] = [];
  for (const [index, phase] of phases.entries()) {
    const inputs = phase.inputSlots.map((slot) => slots[slot]);
    made = await run({ index, phase, inputs, outputs: phase.outputs });
    slots.push(...made);
  }
  return made;
}
