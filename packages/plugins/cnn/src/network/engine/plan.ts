// The ways to cut a layer into sweeps that fit the engine's memories.

import { chunksOf, type Size, times } from '@stripline/core/sdk';
import type { IntegerNetwork } from '../network.ts';
import { areaOf, type Layer } from '../topology.ts';
import type { EngineShape } from './engine.ts';

/** All that a layer's schedule depends on. The size is that of its output, before any repeat. */
export interface Work extends Size, Pick<Layer, 'kind' | 'size' | 'stride' | 'repeat'> {
  /** Channels for a dense layer, and otherwise sources. */
  readonly planes: number;
  readonly outputs: number;
  readonly inputBytes: number;
  readonly weightBytes: number;
  readonly outputBytes: number;
  readonly zeroPoint: number;
}

export interface Plan {
  readonly work: Work;
  readonly dataflow: 'row' | 'frame';
  /** Each window is sent as one pixel of many channels, which fills the array on a thin layer. */
  readonly isUnfolded: boolean;
  /** The outputs that one sweep covers. */
  readonly tile: Size;
  readonly wordsPerSweep: number;
  /** How many groups of output channels take their turns on a tile. */
  readonly groupsPerTile: number;
}

export type Region = Size & { readonly x: number; readonly y: number };

/** One filling of an output buffer: a tile, for as many output channels as there are kernels. */
export interface Pass extends Region {
  readonly group: number;
}

/** A sweep much longer than this saves few control words, and starts later. */
const AMPLE_SWEEP_CLOCKS = 1024;

/** What the engine needs to know of a network, which leaves out the weights. */
export type Outline = Pick<IntegerNetwork, 'topology' | 'formats'> & {
  readonly coefficients: readonly { readonly weightBits: number }[];
};

export function workOf({ topology, formats, coefficients }: Outline, position: number): Work {
  const { kind, size, stride, repeat, sources, reads, target, writes } = topology.layers[position];
  return {
    kind,
    size,
    stride,
    repeat,
    width: topology.tensors[target].width / repeat,
    height: topology.tensors[target].height / repeat,
    planes: kind === 'dense' ? reads.count : sources.length,
    outputs: writes.count,
    inputBytes: formats[sources[0]].bits / 8,
    weightBytes: coefficients[position].weightBits / 8,
    outputBytes: formats[target].bits / 8,
    zeroPoint: -formats[target].low,
  };
}

/** How many input pixels lie under so many outputs, along one axis. */
export function spanOf({ size, stride }: Work, outputs: number): number {
  return (outputs - 1) * stride + size;
}

/** How many words of the map an output reads at each tap. */
export function wordsOf({ kind, planes }: Work, { inputs }: EngineShape): number {
  return kind === 'dense' ? Math.ceil(planes / inputs) : planes;
}

export function blocksPerWord({ kind, size, weightBytes }: Work): number {
  return kind === 'pool' ? 1 : size ** 2 * weightBytes;
}

/** How many groups of output channels read the same words. */
function familyOf(work: Work, { inputs, kernels }: EngineShape): number {
  return work.kind === 'dense' ? Math.ceil(work.outputs / kernels) : inputs / kernels;
}

/** The size of equal parts of at most `most`, or 0 if there are none. */
function evenPart(whole: number, most: number): number {
  return most < 1 ? 0 : Math.ceil(whole / Math.ceil(whole / Math.floor(most)));
}

function outputsUnder({ size, stride }: Work, span: number): number {
  return Math.floor((span - size) / stride) + 1;
}

/** The tile with the least halo for its area, whose input has at most so many pixels. */
function tileWithin(work: Work, pixels: number, sums: number): Size | undefined {
  const tiles = times(Math.min(work.width, sums), (index) => {
    const width = evenPart(work.width, index + 1);
    const rows = outputsUnder(work, Math.floor(pixels / spanOf(work, width)));
    return { width, height: evenPart(work.height, Math.min(rows, sums / width)) };
  });
  const merit = (tile: Size): number =>
    areaOf(tile) ** 2 / (spanOf(work, tile.width) * spanOf(work, tile.height));
  return tiles
    .filter(({ height }) => height > 0)
    .toSorted((a, b) => merit(b) - merit(a))
    .at(0);
}

type Cut = Omit<Plan, 'work' | 'isUnfolded'>;

/** The weights stay, and the rows pass through a ring that also holds the rows to come. */
function byRows(work: Work, shape: EngineShape): Cut[] {
  const words = wordsOf(work, shape);
  const span = 2 ** shape.mapBits / ((work.size + work.stride) * words * work.inputBytes);
  const columns = Math.min(outputsUnder(work, Math.floor(span)), 2 ** shape.sumBits);
  const groups = Math.floor(2 ** shape.weightBits / (words * blocksPerWord(work)));
  if (columns < 1 || groups < 1) return [];
  const tile = { width: evenPart(work.width, columns), height: 1 };
  const family = familyOf(work, shape);
  const groupsPerTile = work.kind === 'dense' ? evenPart(family, groups) : family;
  if (groupsPerTile > groups) return [];
  return [{ dataflow: 'row', tile, wordsPerSweep: words, groupsPerTile }];
}

/** The maps stay, as far as they fit, and the weights pass through. */
function byFrames(work: Work, shape: EngineShape): Cut[] {
  const words = wordsOf(work, shape);
  const room = 2 ** shape.mapBits / work.inputBytes;
  const blocks = 2 ** shape.weightBits / blocksPerWord(work);
  return [...new Set([room / words, room / 2, room])].flatMap((pixels) => {
    const tile = tileWithin(work, pixels, 2 ** shape.sumBits);
    if (!tile || blocks < 1) return [];
    const area = spanOf(work, tile.width) * spanOf(work, tile.height);
    const ample = Math.ceil(AMPLE_SWEEP_CLOCKS / (areaOf(tile) * work.size ** 2));
    // Half of each memory is left for the next sweep.
    const wordsPerSweep = evenPart(
      words,
      Math.max(1, Math.min(ample, room / area / 2, blocks / 2)),
    );
    return [{ dataflow: 'frame', tile, wordsPerSweep, groupsPerTile: familyOf(work, shape) }];
  });
}

export function plansFor(work: Work, shape: EngineShape): Plan[] {
  const plansOf = (form: Work, isUnfolded: boolean): Plan[] =>
    [...byRows(form, shape), ...byFrames(form, shape)].map((cut) => ({
      ...cut,
      work: form,
      isUnfolded,
    }));
  const unfolded = { ...work, size: 1, stride: 1, planes: work.planes * work.size ** 2 };
  const isThin = wordsOf(unfolded, shape) < wordsOf(work, shape) * work.size ** 2;
  const mayUnfold = work.kind === 'dense' && (isThin || work.stride > work.size);
  return [...plansOf(work, false), ...(mayUnfold ? plansOf(unfolded, true) : [])];
}

export function* passesOf(
  { work, tile, groupsPerTile }: Plan,
  shape: EngineShape,
): Generator<Pass> {
  const groups = times(Math.ceil(work.outputs / shape.kernels), (group) => group);
  for (const turns of chunksOf(groups, groupsPerTile)) {
    for (let x = 0; x < work.width; x += tile.width) {
      const width = Math.min(tile.width, work.width - x);
      for (let y = 0; y < work.height; y += tile.height) {
        const height = Math.min(tile.height, work.height - y);
        for (const group of turns) yield { x, y, width, height, group };
      }
    }
  }
}

export function outputWordsOf({ repeat, outputBytes }: Work, pass: Pass): number {
  return areaOf(pass) * repeat ** 2 * outputBytes;
}
