import type { Processor } from '@stripline/core/sdk';
import { greyOf } from '@stripline/plugin-filters';
import { PRECISIONS } from '../precision.ts';
import {
  type Constants,
  type MixtureInput,
  type MixtureOutput,
  referenceMixture,
} from '../reference.ts';
import { BLOCK_PIXELS, blocksFor, clearPadding } from '../state.ts';
import type { Tuning } from '../tuning.ts';
import { SETTINGS, type Settings } from './arithmetic.ts';
import { mixtureProgram, PART_PIXELS } from './program.ts';

const PROGRAMS = {
  wide: mixtureProgram(PRECISIONS.wide),
  packed: mixtureProgram(PRECISIONS.packed),
};

/** Up to this size, the program's offsets fit 31 bits. */
const MOST_PIXELS = 2 ** 26;

function settingsOf({ alpha, beta, match, threshold }: Tuning, constants: Constants): number[] {
  const settings: Settings<number> = {
    alpha,
    beta,
    match,
    enough: Math.ceil((threshold * 2 ** constants.precision.weightBits) / 256),
    initVariance: constants.initVariance,
    minVariance: constants.minVariance,
  };
  return SETTINGS.flatMap((name) => [settings[name], settings[name]]);
}

export async function mixtureOnCpu(
  input: MixtureInput,
  processor: Processor,
): Promise<MixtureOutput> {
  const { constants, state, frames, registers, room } = input;
  const pixels = frames[0].width * frames[0].height;
  if (pixels > MOST_PIXELS) return referenceMixture(input);
  const padded = blocksFor(pixels) * BLOCK_PIXELS;
  for (const [index, frame] of frames.entries()) {
    room.greys.set((await greyOf(frame, processor)).data, index * padded);
  }
  const masks = new Uint8Array(frames.length * padded);
  const settings = Uint16Array.from(registers.flatMap((each) => settingsOf(each, constants)));
  await processor.vector(PROGRAMS[constants.precision.name], {
    inputs: [room.greys, settings, state],
    outputs: [room.state, masks],
    numbers: [padded, frames.length],
    parts: Math.ceil(padded / PART_PIXELS),
  });
  clearPadding(room.state, pixels);
  return {
    state: room.state,
    masks: frames.map((_, index) => masks.subarray(index * padded, index * padded + pixels)),
  };
}
