// The board keeps no model. Each strip carries its pixels' Gaussians there and back, so a strip can
// be sent again, and a clip can go on in software.

import { controlWords, type EnginePort, type Image, type Strip } from '@stripline/core/sdk';
import { type Precision, PRECISIONS } from '../precision.ts';
import type { Constants, MixtureInput, MixtureOutput } from '../reference.ts';
import { readModel, writeModel } from '../state.ts';
import type { Tuning } from '../tuning.ts';
import { PIXELS_PER_WORD, TABLE, WORD_BYTES } from './registers.ts';
import { WIRE_FORMATS } from './wire.ts';

const STRIP_PIXELS = 1024;
const COLOUR_BYTES = 3;

/** One frame's trip through the engine. */
interface Pass {
  readonly precision: Precision;
  readonly frame: Image;
  readonly before: Uint16Array;
  readonly after: Uint16Array;
  readonly mask: Uint8Array;
}

function setupOf(registers: Tuning, { precision, initVariance, minVariance }: Constants): number[] {
  // The engine holds variances in the wide format.
  const scale = 2 ** (PRECISIONS.wide.varianceBits - precision.varianceBits);
  return controlWords(TABLE, {
    ...registers,
    initVariance: scale * initVariance,
    minVariance: scale * minVariance,
    packed: Number(precision.name === 'packed'),
  });
}

function stripOf(
  { precision, frame, before, after, mask }: Pass,
  first: number,
  count: number,
): Strip {
  const [wire, perWord] = [WIRE_FORMATS[precision.name], PIXELS_PER_WORD[precision.name]];
  const words = Math.ceil(count / perWord);
  const input = Buffer.alloc(words * WORD_BYTES.input);
  for (let index = 0; index < count; index++) {
    const [pixel, at] = [first + index, index * (COLOUR_BYTES + precision.stateBytes)];
    // The weights of the colours sum to one, so a grey that is sent three times stays itself.
    for (let colour = 0; colour < COLOUR_BYTES; colour++) {
      input[at + colour] = frame.data[pixel * frame.channels + (colour % frame.channels)];
    }
    wire.write(readModel(before, pixel), input, at + COLOUR_BYTES);
  }
  const commit = (output: Uint8Array): void => {
    const bytes = Buffer.from(output);
    for (let index = 0; index < count; index++) {
      const at =
        Math.floor(index / perWord) * WORD_BYTES.output + (index % perWord) * precision.stateBytes;
      const model = wire.read(bytes, at);
      writeModel(after, first + index, model);
      mask[first + index] = model.isForeground ? 255 : 0;
    }
  };
  return { controlWords: [], input, outputBytes: words * WORD_BYTES.output, commit };
}

function* stripsOf(pass: Pass, length: number): Generator<Strip> {
  for (let first = 0; first < pass.mask.length; first += length) {
    yield stripOf(pass, first, Math.min(length, pass.mask.length - first));
  }
}

export async function mixtureOnBoard(
  input: MixtureInput,
  port: EnginePort<'folded'>,
): Promise<MixtureOutput> {
  const { constants, state, frames, registers, room } = input;
  const masks = frames.map(({ width, height }) => new Uint8Array(width * height));
  for (const [index, frame] of frames.entries()) {
    const before = index === 0 ? state : room.state;
    const pass = {
      precision: constants.precision,
      frame,
      before,
      after: room.state,
      mask: masks[index],
    };
    const length = port.stripRows ? port.stripRows * frame.width : STRIP_PIXELS;
    await port.stream(setupOf(registers[index], constants), stripsOf(pass, length));
  }
  return { state: room.state, masks };
}
