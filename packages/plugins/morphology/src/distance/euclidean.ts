// Exact squared distances, after Meijster, Roerdink and Hesselink, "A General Algorithm for
// Computing Distance Transforms in Linear Time".

import { SAMPLE_TYPES, type Work } from '@stripline/core/sdk';
import type { Mask } from '../masks/foreground.ts';

const LARGEST = SAMPLE_TYPES.s32.max;
/** The least distance whose square saturates. It stands for all greater ones, and for none. */
const FAR = Math.ceil(Math.sqrt(LARGEST));

/** Parabolas `(x - column)² + square`, each the lowest from its start to the next one's. */
interface Envelope {
  readonly columns: Int32Array;
  readonly squares: Float64Array;
  readonly starts: Float64Array;
}

/** The distance to the nearest zero pixel of the same column. */
function columnDistances({ width, data }: Mask, distances: Int32Array): void {
  for (let at = 0; at < data.length; at++) {
    const above = at < width ? FAR : distances[at - width];
    distances[at] = data[at] === 0 ? 0 : Math.min(above + 1, FAR);
  }
  for (let at = data.length - width - 1; at >= 0; at--) {
    distances[at] = Math.min(distances[at], distances[at + width] + 1);
  }
}

/** Fills `envelope` from a row of column distances, and returns the index of its last parabola. */
function buildEnvelope(row: Int32Array, { columns, squares, starts }: Envelope): number {
  let last = -1;
  for (let column = 0; column < row.length; column++) {
    const square = row[column] * row[column];
    let start = 0;
    for (; last >= 0; last--) {
      const gap = column - columns[last];
      start = Math.ceil((gap * (column + columns[last]) + square - squares[last]) / (2 * gap));
      if (start > starts[last]) break;
    }
    last++;
    columns[last] = column;
    squares[last] = square;
    starts[last] = last === 0 ? 0 : start;
  }
  return last;
}

function rowDistances(row: Int32Array, envelope: Envelope): void {
  const { columns, squares, starts } = envelope;
  let lowest = buildEnvelope(row, envelope);
  for (let x = row.length - 1; x >= 0; x--) {
    while (starts[lowest] > x) lowest--;
    const across = x - columns[lowest];
    row[x] = Math.min(across * across + squares[lowest], LARGEST);
  }
}

/** Writes each pixel's squared distance from the nearest zero pixel, saturated to s32. */
export function* squaredDistances(mask: Mask, distances: Int32Array): Work {
  const { width, height } = mask;
  columnDistances(mask, distances);
  const envelope = {
    columns: new Int32Array(width),
    squares: new Float64Array(width),
    starts: new Float64Array(width),
  };
  for (let y = 0; y < height; y++) {
    yield;
    rowDistances(distances.subarray(y * width, (y + 1) * width), envelope);
  }
}
