// A layer's tensors and coefficients as the engine's words. Samples travel with no sign, as their
// distance from the tensor's lowest value, and the bias makes up for it.

import {
  factorOf,
  type IntegerCoefficients,
  type IntegerNetwork,
  type IntegerTensor,
  shiftOf,
} from '../network.ts';
import { areaOf, type Layer, planesOf, termsOf } from '../topology.ts';
import type { EngineShape } from './engine.ts';
import { blocksPerWord, type Pass, type Plan, type Region } from './plan.ts';
import { CHANNEL_BYTES } from './registers.ts';
import type { Load, Words } from './schedule.ts';

/** A factor is below 1, so what should pass unchanged is doubled first. */
const DOUBLE = 2;
const HALF = factorOf(1 / DOUBLE);
/** The engine's shift is n - 15, and a factor's is 31 - n. */
const SHIFTS_TOGETHER = 16;

/** Where a lane of a map's word comes from. */
interface Lane {
  readonly source: number;
  readonly channel: number;
  readonly tap: number;
}

export class Wire {
  readonly #network: IntegerNetwork;
  readonly #tensors: readonly IntegerTensor[];
  readonly #layer: Layer;
  readonly #coefficients: IntegerCoefficients;
  readonly #plan: Plan;
  readonly #shape: EngineShape;

  constructor(
    { network, tensors }: { network: IntegerNetwork; tensors: readonly IntegerTensor[] },
    position: number,
    plan: Plan,
    shape: EngineShape,
  ) {
    [this.#network, this.#tensors, this.#plan, this.#shape] = [network, tensors, plan, shape];
    this.#layer = network.topology.layers[position];
    this.#coefficients = network.coefficients[position];
  }

  encode(load: Load, words: number): Uint8Array {
    const bytes = new Uint8Array(words * this.#shape.inputs);
    if (load.kind === 'map') this.#encodeMap(load, bytes);
    else if (load.kind === 'weights') this.#encodeWeights(load, bytes);
    else this.#encodeChannels(load.group, bytes);
    return bytes;
  }

  /** Puts a pass's output in its place in the target. */
  decode(pass: Pass, bytes: Uint8Array): void {
    const { target, writes, repeat } = this.#layer;
    const { kernels } = this.#shape;
    const { outputBytes } = this.#plan.work;
    const { width, height } = this.#network.topology.tensors[target];
    const [data, { low }] = [this.#tensors[target], this.#network.formats[target]];
    const lanes = Math.min(kernels, writes.count - pass.group * kernels);
    for (let result = 0; result < areaOf(pass) * repeat ** 2; result++) {
      const [pixel, copy] = [Math.floor(result / repeat ** 2), result % repeat ** 2];
      const x = (pass.x + (pixel % pass.width)) * repeat + (copy % repeat);
      const y = (pass.y + Math.floor(pixel / pass.width)) * repeat + Math.floor(copy / repeat);
      for (let lane = 0; lane < lanes; lane++) {
        let value = 0;
        for (let byte = 0; byte < outputBytes; byte++) {
          value |= bytes[(result * outputBytes + byte) * kernels + lane] << (8 * byte);
        }
        data[((writes.first + pass.group * kernels + lane) * height + y) * width + x] = value + low;
      }
    }
  }

  #laneOf(group: number, word: number, lane: number): Lane | undefined {
    const { kind, sources, reads, size } = this.#layer;
    const { inputs, kernels } = this.#shape;
    const taps = this.#plan.isUnfolded ? size ** 2 : 1;
    const position =
      (kind === 'dense' ? word : Math.floor((group * kernels) / inputs)) * inputs + lane;
    if (position >= reads.count * taps) return undefined;
    return {
      source: sources[kind === 'dense' ? 0 : word],
      channel: reads.first + Math.floor(position / taps),
      tap: position % taps,
    };
  }

  #encodeMap(load: Words & Region, bytes: Uint8Array): void {
    const { inputs } = this.#shape;
    const wordBytes = areaOf(load) * this.#plan.work.inputBytes * inputs;
    for (let word = 0; word < load.wordCount; word++) {
      for (let lane = 0; lane < inputs; lane++) {
        const from = this.#laneOf(load.group, load.firstWord + word, lane);
        if (from) this.#encodeLane(from, load, bytes.subarray(word * wordBytes + lane));
      }
    }
  }

  #encodeLane({ source, channel, tap }: Lane, region: Region, bytes: Uint8Array): void {
    const { kind, size, stride, pad } = this.#layer;
    const { width, height } = this.#network.topology.tensors[source];
    const [data, { low }] = [this.#tensors[source], this.#network.formats[source]];
    const { inputBytes } = this.#plan.work;
    const step = this.#plan.isUnfolded ? stride : 1;
    const outside = kind === 'pool' ? low : 0;
    let at = 0;
    for (let row = region.y; row < region.y + region.height; row++) {
      const y = row * step + Math.floor(tap / size) - pad;
      for (let column = region.x; column < region.x + region.width; column++) {
        const x = column * step + (tap % size) - pad;
        const isInside = x >= 0 && x < width && y >= 0 && y < height;
        const value = (isInside ? data[(channel * height + y) * width + x] : outside) - low;
        for (let byte = 0; byte < inputBytes; byte++, at += this.#shape.inputs) {
          bytes[at] = value >> (8 * byte);
        }
      }
    }
  }

  /** A block is a word for each kernel, or in depthwise mode one word for all. */
  #encodeWeights({ group, firstWord, wordCount }: Words, bytes: Uint8Array): void {
    const { inputs, kernels } = this.#shape;
    const { work } = this.#plan;
    const { weights } = this.#coefficients;
    const [taps, blocks] = [work.size ** 2, blocksPerWord(work)];
    for (let block = 0; block < wordCount * blocks; block++) {
      const word = firstWord + Math.floor(block / blocks);
      const tap = Math.floor((block % blocks) / work.weightBytes);
      const byteOf = (output: number, plane: number): number =>
        output < work.outputs && plane < work.planes
          ? weights[(output * work.planes + plane) * taps + tap] >> (8 * (block % work.weightBytes))
          : 0;
      for (let kernel = 0; kernel < kernels; kernel++) {
        const output = group * kernels + kernel;
        if (work.kind !== 'dense') {
          bytes[block * inputs + (output % inputs)] =
            work.kind === 'pool' ? DOUBLE : byteOf(output, word);
          continue;
        }
        for (let lane = 0; lane < inputs; lane++) {
          bytes[(block * kernels + kernel) * inputs + lane] = byteOf(output, word * inputs + lane);
        }
      }
    }
  }

  #biasOf(output: number): number {
    const layer = this.#layer;
    const lowOf = (plane: number): number =>
      this.#network.formats[layer.sources[layer.kind === 'dense' ? 0 : plane]].low;
    if (layer.kind === 'pool') return DOUBLE * lowOf(0);
    const { weights, bias } = this.#coefficients;
    const terms = termsOf(layer);
    const taps = terms / planesOf(layer);
    let sum = bias[output];
    for (let term = 0; term < terms; term++) {
      sum = (sum + weights[output * terms + term] * lowOf(Math.floor(term / taps))) | 0;
    }
    return sum;
  }

  #encodeChannels(group: number, bytes: Uint8Array): void {
    const { inputs, kernels } = this.#shape;
    const { work } = this.#plan;
    const { positive, negative } = this.#coefficients;
    const isUnscaled = work.kind === 'pool' || work.outputBytes === 4;
    const record = Buffer.alloc(CHANNEL_BYTES);
    for (let kernel = 0; kernel < Math.min(kernels, work.outputs - group * kernels); kernel++) {
      const output = group * kernels + kernel;
      let at = record.writeInt32LE(this.#biasOf(output));
      for (const factor of isUnscaled ? [HALF, HALF] : [positive[output], negative[output]]) {
        at = record.writeUInt16LE(factor >> shiftOf(factor), at);
        at = record.writeUInt8(SHIFTS_TOGETHER - shiftOf(factor), at);
      }
      record.forEach((byte, word) => (bytes[word * inputs + kernel] = byte));
    }
  }
}
