// Stauffer and Grimson's mixture of Gaussians, as Peng Li's thesis simplifies it ("FPGA-Based Hardware
// Implementation of Image Processing Algorithms for Real-Time Vehicle Detection Applications"): grey
// only, with no density, root or division, ranked by weight alone, and never renormalised.

import type { Image } from '@stripline/core/sdk';
import { toGrey } from '@stripline/plugin-images';
import type { Precision } from './precision.ts';
import {
  createState,
  type Gaussian,
  type PixelModel,
  readModel,
  SLOTS,
  writeModel,
} from './state.ts';
import type { Tuning } from './tuning.ts';

/** What stays the same for a whole clip. The variances are as stored. */
export interface Constants {
  readonly precision: Precision;
  readonly initVariance: number;
  readonly minVariance: number;
}

/** Some frames in a row. The model crosses memory once for all of them. */
export interface MixtureInput {
  readonly constants: Constants;
  readonly state: Uint16Array;
  /** Grey or RGB, of one size. */
  readonly frames: readonly Image[];
  /** For each frame. */
  readonly registers: readonly Tuning[];
  /**
   * Where the other forms may write. The reference leaves it alone, so that they can be compared.
   */
  readonly room: { readonly state: Uint16Array; readonly greys: Uint8Array };
}

export interface MixtureOutput {
  readonly state: Uint16Array;
  readonly masks: readonly Uint8Array[];
}

function roundShift(value: number, bits: number): number {
  return Math.floor(value / 2 ** bits + 0.5);
}

/** The model of a first frame, which is all background. */
export function firstState(
  frame: Image,
  { precision, initVariance: variance }: Constants,
): Uint16Array {
  const pixels = frame.width * frame.height;
  const state = createState(pixels);
  const grey = toGrey(frame).data;
  const unused = { mean: 0, variance, weight: 0 };
  const top = { mean: 0, variance, weight: 2 ** precision.weightBits - 1 };
  const model = { slots: [unused, unused, top], background: 1 };
  for (let pixel = 0; pixel < pixels; pixel++) {
    top.mean = grey[pixel] << precision.meanBits;
    writeModel(state, pixel, model);
  }
  return state;
}

function learn(
  slots: readonly Gaussian[],
  hit: Gaussian,
  level: number,
  square: number,
  { alpha, beta }: Tuning,
  { precision, minVariance }: Constants,
): void {
  const one = 2 ** precision.weightBits;
  const variance = hit.variance + roundShift(beta * (square - hit.variance), 8);
  hit.mean += roundShift(beta * (level - hit.mean), 8);
  hit.variance = Math.min(Math.max(variance, minVariance), precision.mostVariance);
  for (const slot of slots) {
    const target = slot === hit ? one : 0;
    slot.weight = Math.min(slot.weight + roundShift(alpha * (target - slot.weight), 8), one - 1);
  }
}

function ranked(
  unsorted: readonly Gaussian[],
  { threshold }: Tuning,
  { weightBits }: Precision,
): PixelModel {
  const slots = unsorted.toSorted((a, b) => a.weight - b.weight);
  const isEnough = (weight: number): boolean => 256 * weight >= threshold * 2 ** weightBits;
  const [, middle, top] = slots;
  return {
    slots,
    background: isEnough(top.weight) ? 1 : isEnough(top.weight + middle.weight) ? 2 : 3,
  };
}

/** Updates one pixel's Gaussians. Returns whether it is foreground. */
function observe(
  { slots, background }: PixelModel,
  grey: number,
  registers: Tuning,
  constants: Constants,
): boolean {
  const { meanBits, varianceBits } = constants.precision;
  const level = grey << meanBits;
  const squares = slots.map(({ mean }) =>
    roundShift((level - mean) ** 2, 2 * meanBits - varianceBits),
  );
  const excesses = slots.map(
    ({ variance }, slot) => 16 * squares[slot] - registers.match * variance,
  );
  const nearest = excesses.lastIndexOf(Math.min(...excesses));
  if (excesses[nearest] > 0) {
    Object.assign(slots[0], { mean: level, variance: constants.initVariance });
    return true;
  }
  learn(slots, slots[nearest], level, squares[nearest], registers, constants);
  return nearest < SLOTS - background;
}

export function referenceMixture({
  constants,
  state: before,
  frames,
  registers,
}: MixtureInput): MixtureOutput {
  const pixels = frames[0].width * frames[0].height;
  const state = createState(pixels);
  const greys = frames.map((frame) => toGrey(frame).data);
  const masks = frames.map(() => new Uint8Array(pixels));
  for (let pixel = 0; pixel < pixels; pixel++) {
    let model = readModel(before, pixel);
    greys.forEach((grey, index) => {
      const isForeground = observe(model, grey[pixel], registers[index], constants);
      masks[index][pixel] = isForeground ? 255 : 0;
      model = ranked(model.slots, registers[index], constants.precision);
    });
    writeModel(state, pixel, model);
  }
  return { state, masks };
}
