// Between plain planar arrays and the programs' cells.

import type { Coefficients, IntegerTensor } from '../network.ts';
import { type Layer, planesOf, roundUp } from '../topology.ts';
import { CELL_BYTES, CHANNEL_CELLS } from './arithmetic.ts';
import { type Block, firstPixelOf } from './grid.ts';
import { DENSE_OUTPUTS } from './programs.ts';

export type Samples = IntegerTensor | Float32Array;

export type AnyCoefficients = Coefficients<Int16Array | Float32Array, Int32Array | Float32Array>;

export interface Packed {
  /** A row of cells for each output. */
  readonly weights: Samples;
  readonly channels: Samples;
}

const cellsOf = ({ buffer, byteOffset, byteLength }: ArrayBufferView): Int32Array =>
  new Int32Array(buffer, byteOffset, byteLength / CELL_BYTES);

/** Copies a tensor of floats or sums, which are a cell each, into its block or out of it. */
export function copyCells(
  way: 'in' | 'out',
  workspace: Uint8Array,
  block: Block,
  data: Samples,
): void {
  const { size, rowPitch } = block.grid;
  const { width, height } = size;
  const [packed, planar] = [workspace, data].map(cellsOf);
  for (let row = 0; row * width < planar.length; row++) {
    const start = firstPixelOf(block, Math.floor(row / height)) + (row % height) * rowPitch;
    if (way === 'in') copyRun(packed, start, planar, row * width, width);
    else copyRun(planar, row * width, packed, start, width);
  }
}

function copyRun(to: Int32Array, at: number, from: Int32Array, start: number, count: number): void {
  for (let x = 0; x < count; x++) to[at + x] = from[start + x];
}

/** The cells in an output's row of weights. */
export function termCellsOf(layer: Layer, packs: number): number {
  const planes = planesOf(layer);
  return (layer.kind === 'dense' ? Math.ceil(planes / packs) : planes) * layer.size ** 2;
}

/** A dense cell has the weights of two channels. A depthwise cell has one, and a zero for the other. */
function packWeights(layer: Layer, weights: AnyCoefficients['weights'], rows: number): Samples {
  const packs = 4 / weights.BYTES_PER_ELEMENT;
  const [planes, taps, isDense] = [planesOf(layer), layer.size ** 2, layer.kind === 'dense'];
  const rowLength = termCellsOf(layer, packs) * packs;
  const isPacked = rows * rowLength === weights.length && (packs === 1 || taps === 1) && isDense;
  if (isPacked) return weights;
  const packed = new (packs === 1 ? Float32Array : Int16Array)(rows * rowLength);
  for (let output = 0, from = 0; output < layer.writes.count; output++) {
    for (let plane = 0; plane < planes; plane++) {
      const cell = (isDense ? Math.floor(plane / packs) : plane) * taps;
      const to = output * rowLength + cell * packs + ((isDense ? plane : output) % packs);
      for (let tap = 0; tap < taps; tap++) packed[to + tap * packs] = weights[from++];
    }
  }
  return packed;
}

export function packCoefficients(layer: Layer, coefficients: AnyCoefficients): Packed {
  const { weights, bias, positive, negative } = coefficients;
  const rows = layer.kind === 'pool' ? 0 : roundUp(layer.writes.count, DENSE_OUTPUTS);
  const Values = bias instanceof Float32Array ? Float32Array : Int32Array;
  // Never empty, since native code takes its address.
  const channels = new Values((rows + 1) * CHANNEL_CELLS);
  [bias, positive, negative].forEach((values, cell) => {
    for (let output = 0; output < values.length; output++) {
      channels[output * CHANNEL_CELLS + cell] = values[output];
    }
  });
  return { channels, weights: rows === 0 ? channels : packWeights(layer, weights, rows) };
}
