// What training does to matrices of 16-bit numbers, between their products.

import { times } from '@stripline/core/sdk';
import type { WordMatrix } from '@stripline/plugin-cnn';

/** Rows of cells are turned so many at a time, to stay in the cache. */
const BLOCK = 16;

const saturated = (value: number): number =>
  value > 0x7fff ? 0x7fff : value < -0x8000 ? -0x8000 : value;

/** Turns squares of two by two, which are two cells of 32 bits. The sides must be even. */
function turnCells(to: Int32Array, from: Int32Array, down: number, across: number): void {
  for (let first = 0; first < down; first += BLOCK) {
    const end = Math.min(first + BLOCK, down);
    for (let column = 0; column < across; column++) {
      const start = 2 * column * down;
      for (let row = first, at = 2 * first * across + column; row < end; row++, at += 2 * across) {
        const upper = from[at];
        const lower = from[at + across];
        to[start + row] = (upper & 0xffff) | (lower << 16);
        to[start + down + row] = (upper >>> 16) | (lower & ~0xffff);
      }
    }
  }
}

export function transposed({ rows, columns, data }: WordMatrix): WordMatrix {
  const turned = new Int16Array(data.length);
  if (rows % 2 === 0 && columns % 2 === 0) {
    const from = new Int32Array(data.buffer, data.byteOffset, data.length / 2);
    turnCells(new Int32Array(turned.buffer), from, rows / 2, columns / 2);
  } else {
    for (let row = 0, at = 0; row < rows; row++) {
      for (let column = 0; column < columns; column++) turned[column * rows + row] = data[at++];
    }
  }
  return { rows: columns, columns: rows, data: turned };
}

/** With a row of zeros more, if that makes their number even. */
export function evenRowsOf({ rows, columns, data }: WordMatrix): WordMatrix {
  if (rows % 2 === 0) return { rows, columns, data };
  const padded = new Int16Array(data.length + columns);
  padded.set(data);
  return { rows: rows + 1, columns, data: padded };
}

/** Rounds a step into the weights. They get new memory, since a back end may keep a copy of the old. */
export function descended({ data: weights }: WordMatrix, step: WordMatrix): WordMatrix {
  const { data } = step;
  for (let at = 0; at < data.length; at++) data[at] = saturated(weights[at] - data[at]);
  return step;
}

/** The values where `gates` are above zero, times `gain`. The two have one shape. */
export function gated(values: WordMatrix, gates: ArrayLike<number>, gain: number): WordMatrix {
  const data = new Int16Array(values.data.length);
  for (let at = 0; at < data.length; at++) {
    if (gates[at] > 0) data[at] = saturated(values.data[at] * gain);
  }
  return { ...values, data };
}

export function columnSumsOf({ rows, columns, data }: WordMatrix): Int32Array {
  const sums = new Int32Array(columns);
  for (let row = 0, at = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) sums[column] += data[at++];
  }
  return sums;
}

export function columnsOf({ rows, columns, data }: WordMatrix): number[][] {
  return times(columns, (column) => times(rows, (row) => data[row * columns + column]));
}
