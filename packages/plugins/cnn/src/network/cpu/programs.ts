// Convolution as a tiled matrix product in the vector IR. Lanes run along a plane's pixels, rows
// and all, and a table gives each term's distance from its output. So one program serves any
// window and any number of channels, and has no test for an edge.

import { remember, times } from '@stripline/core/sdk';
import {
  type AnyVector,
  defineRoutine,
  type FunctionBuilder,
  type Int,
  type Pointer,
  type ProgramSource,
  type Vector,
} from '@stripline/core/vector';
import type { Layer } from '../topology.ts';
import { type Arithmetic, CELL_BYTES, CHANNEL_CELLS } from './arithmetic.ts';

/** A dense tile is four outputs by two vectors. Its eight sums and its operands fit 16 registers. */
export const DENSE_OUTPUTS = 4;
const DENSE_VECTORS = 2;
const DEPTHWISE_VECTORS = 4;

/** Parts and planes are whole tiles, at the widest vectors. */
export const DENSE_TILE_CELLS = (DENSE_VECTORS * 64) / CELL_BYTES;
export const TILE_CELLS = (DEPTHWISE_VECTORS * 64) / CELL_BYTES;

const POINTERS = ['offsets', 'mask', 'weights', 'channels', 'workspace'] as const;

/** Places and lengths are in bytes. A group is the outputs of one tile. */
export const NUMBERS = [
  'target',
  'targetPitch',
  'sourcePitch',
  'length',
  'groups',
  'termBytes',
  'low',
  'high',
  'share',
] as const;

export type Numbers = Record<(typeof NUMBERS)[number], number>;

type Arguments = Record<(typeof POINTERS)[number], Pointer> & Record<keyof Numbers | 'part', Int>;

class LayerWriter {
  readonly #code: FunctionBuilder;
  readonly #given: Arguments;
  readonly #kind: Layer['kind'];
  readonly #arithmetic: Arithmetic;
  readonly #outputs: number;
  readonly #vectors: number;

  constructor(code: FunctionBuilder, kind: Layer['kind'], arithmetic: Arithmetic) {
    [this.#code, this.#kind, this.#arithmetic] = [code, kind, arithmetic];
    this.#outputs = kind === 'dense' ? DENSE_OUTPUTS : arithmetic.packsIn;
    this.#vectors = kind === 'dense' ? DENSE_VECTORS : DEPTHWISE_VECTORS;
    this.#given = {
      ...code.parameters('pointer', POINTERS),
      ...code.parameters('int', [...NUMBERS, 'part']),
    };
  }

  /** A dense layer keeps a tile's inputs in cache for all its outputs. The others go by planes. */
  write(): void {
    const code = this.#code;
    const { share, part, length, groups } = this.#given;
    const step = this.#vectors * code.vectorBytes;
    const first = code.scalar('mul', part, share);
    const endWithin = (most: Int): Int =>
      code.scalar('min', code.scalar('add', first, share), most);
    if (this.#kind === 'dense') {
      code.for(first, endWithin(length), step, (at) =>
        code.for(0, groups, 1, (group) => this.#tile(group, at)),
      );
    } else {
      code.for(first, endWithin(groups), 1, (group) =>
        code.for(0, length, step, (at) => this.#tile(group, at)),
      );
    }
  }

  #tile(group: Int, at: Int): void {
    const code = this.#code;
    const { workspace, sourcePitch, target, targetPitch, mask } = this.#given;
    const here = code.advance(workspace, at);
    const source = code.advance(here, code.scalar('mul', group, sourcePitch));
    const planes = this.#kind === 'pool' ? [this.#largest(source)] : this.#convolve(source, group);
    const masks = this.#load(code.advance(mask, at));
    planes.forEach((vectors, index) => {
      const plane = code.scalar('add', code.scalar('mul', group, planes.length), index);
      const to = code.advance(code.advance(here, target), code.scalar('mul', plane, targetPitch));
      vectors.forEach((value, vector) =>
        code.store(code.apply('and', value, masks[vector]), to, vector * code.vectorBytes),
      );
    });
  }

  #load(from: Pointer): Vector[] {
    const code = this.#code;
    return times(this.#vectors, (vector) => code.load('s32', from, vector * code.vectorBytes));
  }

  #samples(source: Pointer, term: Int): AnyVector[] {
    const code = this.#code;
    const offset = code.loadInt('s32', code.advance(this.#given.offsets, term));
    return this.#load(code.advance(source, offset)).map((cells) =>
      code.reinterpret(this.#arithmetic.operands, cells),
    );
  }

  #largest(source: Pointer): Vector[] {
    const code = this.#code;
    const largest = this.#samples(source, code.int(0)).map((each) => code.variable(each));
    code.for(CELL_BYTES, this.#given.termBytes, CELL_BYTES, (term) => {
      this.#samples(source, term).forEach((samples, vector) =>
        code.assign(largest[vector], code.apply('max', largest[vector], samples)),
      );
    });
    return largest.map((each) => code.reinterpret('s32', each));
  }

  #convolve(source: Pointer, group: Int): Vector[][] {
    const [code, arithmetic] = [this.#code, this.#arithmetic];
    const { weights, channels, termBytes, low, high } = this.#given;
    const outputs = times(this.#outputs, (index) => {
      const output = code.scalar('add', code.scalar('mul', group, this.#outputs), index);
      const channel = code.advance(
        channels,
        code.scalar('mul', output, CHANNEL_CELLS * CELL_BYTES),
      );
      const bias = code.broadcast(arithmetic.sums, channel);
      const sums: AnyVector[] = times(this.#vectors, () => code.variable(bias));
      return { channel, sums, row: code.advance(weights, code.scalar('mul', output, termBytes)) };
    });
    code.for(0, termBytes, CELL_BYTES, (term) => {
      const samples = this.#samples(source, term);
      for (const { row, sums } of outputs) {
        const weight = code.broadcast(arithmetic.sums, code.advance(row, term));
        sums.forEach((sum, vector) =>
          code.assign(
            sum,
            code.apply('add', sum, arithmetic.multiply(code, samples[vector], weight)),
          ),
        );
      }
    });
    const limits = [code.splat('s32', low), code.splat('s32', high)] as const;
    return this.#packed(
      outputs.map(({ sums, channel }) =>
        sums.map((sum) => arithmetic.finish(code, sum, channel, limits)),
      ),
    );
  }

  #packed(results: Vector[][]): Vector[][] {
    if (this.#arithmetic.packsOut === 1) return results;
    const code = this.#code;
    const pair = (even: Vector, odd: Vector): Vector =>
      code.apply(
        'or',
        code.apply('and', even, code.splat('s32', 0xffff)),
        code.shift('shiftLeft', odd, 16),
      );
    return times(results.length / 2, (plane) =>
      results[2 * plane].map((even, vector) => pair(even, results[2 * plane + 1][vector])),
    );
  }
}

const builds = new Map<Arithmetic, Map<Layer['kind'], ProgramSource>>();

export function layerProgram(kind: Layer['kind'], arithmetic: Arithmetic): ProgramSource {
  const byKind = remember(builds, arithmetic, () => new Map<Layer['kind'], ProgramSource>());
  return remember(byKind, kind, () =>
    defineRoutine((code) => new LayerWriter(code, kind, arithmetic).write()),
  );
}

/** Copies cells of each plane, by a table of their indices. A part is a share of the planes. */
export const gatherProgram = defineRoutine((code) => {
  const [indices, workspace] = times(2, () => code.parameter('pointer'));
  const [source, sourcePitch, target, length, planes, share, part] = times(7, () =>
    code.parameter('int'),
  );
  const first = code.scalar('mul', part, share);
  code.for(first, code.scalar('min', code.scalar('add', first, share), planes), 1, (plane) => {
    const planeAt = (start: Int, pitch: Int): Pointer =>
      code.advance(code.advance(workspace, start), code.scalar('mul', plane, pitch));
    const [from, to] = [planeAt(source, sourcePitch), planeAt(target, length)];
    code.for(0, length, code.vectorBytes, (at) =>
      code.store(
        code.gather(from, code.load('s32', code.advance(indices, at))),
        code.advance(to, at),
      ),
    );
  });
});
