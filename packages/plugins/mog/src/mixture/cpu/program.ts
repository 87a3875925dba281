// The loops around `observe`. A part takes one tile of pixels through every frame of the
// batch, so its models stay in the first-level cache from the first frame to the last.

import { times } from '@stripline/core/sdk';
import {
  defineProgram,
  type FunctionBuilder,
  type Pointer,
  type ProgramSource,
  type Vector,
} from '@stripline/core/vector';
import type { Precision } from '../precision.ts';
import { BACKGROUND_WORD, BLOCK_PIXELS, BLOCK_WORDS, SLOT_WORDS, SLOTS } from '../state.ts';
import { SETTINGS, type Settings } from './arithmetic.ts';
import { Lanes } from './lanes.ts';
import { type Models, observe } from './update.ts';

const WORD_BYTES = 2;
/** A setting is stored twice over, to be broadcast as 32 bits. */
const SETTING_BYTES = 4;
const TILE_PIXELS = 8 * BLOCK_PIXELS;
export const PART_PIXELS = 32 * TILE_PIXELS;
const STATE_BYTES_PER_PIXEL = (WORD_BYTES * BLOCK_WORDS) / BLOCK_PIXELS;

const offsetOf = (word: number, pixel: number): number =>
  WORD_BYTES * (word * BLOCK_PIXELS + pixel);

function loadModels(code: FunctionBuilder, block: Pointer, pixel: number): Models {
  const load = (word: number): Vector => code.load('u16', block, offsetOf(word, pixel));
  const slots = times(SLOTS, (slot) => {
    const [mean, variance, weight] = times(SLOT_WORDS, (word) => load(slot * SLOT_WORDS + word));
    return { mean, variance, weight };
  });
  return { slots, background: load(BACKGROUND_WORD) };
}

function storeModels(
  code: FunctionBuilder,
  { slots, background }: Models,
  block: Pointer,
  pixel: number,
): void {
  const words = [
    ...slots.flatMap(({ mean, variance, weight }) => [mean, variance, weight]),
    background,
  ];
  words.forEach((value, word) => code.store(value, block, offsetOf(word, pixel)));
}

function loadSettings(code: FunctionBuilder, stored: Pointer): Settings<Vector> {
  const entries = SETTINGS.map((name, index) => [
    name,
    code.reinterpret('u16', code.broadcast('s32', stored, SETTING_BYTES * index)),
  ]);
  return Object.fromEntries(entries) as Settings<Vector>;
}

/** Updates `pixels` pixels of one frame, from the models at `from` into those at `to`. */
function writeTile(code: FunctionBuilder, precision: Precision): void {
  const [greys, masks, from, to, stored] = times(5, () => code.parameter('pointer'));
  const pixels = code.parameter('int');
  const [lanes, settings] = [new Lanes(code), loadSettings(code, stored)];
  code.for(0, pixels, BLOCK_PIXELS, (start) => {
    const blockOffset = code.scalar('mul', start, STATE_BYTES_PER_PIXEL);
    const [source, target] = [from, to].map((state) => code.advance(state, blockOffset));
    const [grey, mask] = [greys, masks].map((plane) => code.advance(plane, start));
    for (let first = 0; first < BLOCK_PIXELS; first += code.vectorBytes) {
      const [low, high] = times(2, (half) => {
        const pixel = first + half * code.laneCount('u16');
        const before = loadModels(code, source, pixel);
        const [after, verdicts] = observe(
          lanes,
          precision,
          settings,
          before,
          code.load('u16', grey, pixel, 'u8'),
        );
        storeModels(code, after, target, pixel);
        return code.reinterpret('s16', verdicts);
      });
      code.store(code.narrow('u8', low, high), mask, first);
    }
  });
}

/** Frames and masks lie end to end, each padded to `pixels`, a whole number of blocks. */
export function mixtureProgram(precision: Precision): ProgramSource {
  return defineProgram((program) => {
    const tile = program.function((code) => writeTile(code, precision));
    program.function((code) => {
      const [greys, settings, before, after, masks] = times(5, () => code.parameter('pointer'));
      const [pixels, frames, part] = times(3, () => code.parameter('int'));
      const first = code.scalar('mul', part, PART_PIXELS);
      const end = code.scalar('min', code.scalar('add', first, PART_PIXELS), pixels);
      code.for(first, end, TILE_PIXELS, (start) => {
        const length = code.scalar('min', code.scalar('sub', end, start), TILE_PIXELS);
        const stateOffset = code.scalar('mul', start, STATE_BYTES_PER_PIXEL);
        const from = code.variable(code.advance(before, stateOffset));
        const to = code.advance(after, stateOffset);
        code.for(0, frames, 1, (frame) => {
          const at = code.scalar('add', code.scalar('mul', frame, pixels), start);
          const own = code.advance(
            settings,
            code.scalar('mul', frame, SETTING_BYTES * SETTINGS.length),
          );
          code.call(tile, code.advance(greys, at), code.advance(masks, at), from, to, own, length);
          code.assign(from, to);
        });
      });
    });
  });
}
