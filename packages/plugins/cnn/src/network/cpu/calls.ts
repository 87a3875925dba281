// The calls of the vector programs that make one layer.

import type { ProgramSource } from '@stripline/core/vector';
import { times, type VectorCall } from '@stripline/core/sdk';
import { type Layer, roundUp } from '../topology.ts';
import { type Arithmetic, CELL_BYTES } from './arithmetic.ts';
import { type Block, firstPixelOf, type Gathering } from './grid.ts';
import type { Packed } from './packing.ts';
import {
  DENSE_OUTPUTS,
  DENSE_TILE_CELLS,
  gatherProgram,
  layerProgram,
  NUMBERS,
  type Numbers,
} from './programs.ts';

/** Its one output is the workspace. */
export type Call = Omit<VectorCall, 'outputs'> & { readonly build: ProgramSource };

export interface Site {
  readonly layer: Layer;
  readonly arithmetic: Arithmetic;
  readonly sources: readonly Block[];
  readonly target: Block;
  readonly limits: Pick<Numbers, 'low' | 'high'>;
  readonly packed: Packed;
  readonly gathering: Gathering | undefined;
  readonly copies: number;
}

/** Less than this many cells' work is not worth handing to another thread. */
const CELLS_PER_PART = 400_000;
const MOST_PARTS = 32;
/** What finishing a sum, or gathering a cell, costs in terms. */
const OVERHEAD_TERMS = 12;

/** Cuts `items` into equal shares, each a multiple of `step`. */
function shareOut(items: number, step: number, cells: number): { share: number; parts: number } {
  const wanted = Math.min(Math.ceil(cells / CELLS_PER_PART), MOST_PARTS);
  const share = roundUp(items / wanted, step);
  return { share, parts: Math.ceil(items / share) };
}

function gatherCall(
  { sources: [source], copies }: Site,
  { indices }: Gathering,
  planes: number,
): Call {
  const { share, parts } = shareOut(planes, 1, planes * indices.length * OVERHEAD_TERMS);
  const cells = [source.start, source.grid.planePitch, copies, indices.length];
  const numbers = [...cells.map((count) => count * CELL_BYTES), planes, share];
  return { build: gatherProgram, inputs: [indices], numbers, parts };
}

/** Where the first output's terms lie, in bytes and in the order of its weights, and how far apart planes are. */
function termsAt(site: Site, planes: number): { offsets: Int32Array; pitch: number } {
  const { layer, sources, gathering, copies, arithmetic } = site;
  const { kind, size, pad, reads } = layer;
  const { rowPitch, planePitch } = sources[0].grid;
  const pitch = gathering?.indices.length ?? planePitch;
  const taps =
    gathering?.taps ??
    times(size ** 2, (tap) => (Math.floor(tap / size) - pad) * rowPitch + (tap % size) - pad);
  const firsts = sources.map((source) =>
    gathering ? copies : firstPixelOf(source, reads.first / arithmetic.packsIn),
  );
  const starts = kind === 'dense' ? times(planes, (plane) => firsts[0] + plane * pitch) : firsts;
  const offsets = new Int32Array(starts.length * taps.length).map(
    (_, term) => (starts[Math.floor(term / taps.length)] + taps[term % taps.length]) * CELL_BYTES,
  );
  return { offsets, pitch };
}

export function callsFor(site: Site): Call[] {
  const { layer, arithmetic, target, limits, packed, gathering } = site;
  const { grid } = target;
  const isDense = layer.kind === 'dense';
  const planes = Math.ceil(layer.reads.count / arithmetic.packsIn);
  const groups = isDense ? Math.ceil(layer.writes.count / DENSE_OUTPUTS) : planes;
  const { offsets, pitch } = termsAt(site, planes);
  const work = grid.length * layer.writes.count * (offsets.length + OVERHEAD_TERMS);
  const { share, parts } = isDense
    ? shareOut(grid.length * CELL_BYTES, DENSE_TILE_CELLS * CELL_BYTES, work)
    : shareOut(groups, 1, work);
  const numbers: Numbers = {
    ...limits,
    target: firstPixelOf(target, layer.writes.first / arithmetic.packsOut) * CELL_BYTES,
    targetPitch: grid.planePitch * CELL_BYTES,
    sourcePitch: isDense ? 0 : pitch * CELL_BYTES,
    length: grid.length * CELL_BYTES,
    groups,
    termBytes: offsets.length * CELL_BYTES,
    share,
  };
  const main = {
    build: layerProgram(layer.kind, arithmetic),
    inputs: [offsets, grid.mask, packed.weights, packed.channels],
    numbers: NUMBERS.map((name) => numbers[name]),
    parts,
  };
  return gathering ? [gatherCall(site, gathering, planes), main] : [main];
}
