// Products of 16-bit matrices, as 1x1 convolutions: the left matrix is the weights, and each column
// of the right one is a pixel.

import type { OperationContext } from '@stripline/core/sdk';
import { integerNetwork } from './kernel.ts';
import { factorOf, type Format, type IntegerTensor, LARGEST_SCALE, SUMS, WIDE } from './network.ts';
import { POINT, TopologyBuilder } from './topology.ts';

/** A matrix of 16-bit numbers, a row after a row. */
export interface WordMatrix {
  readonly rows: number;
  readonly columns: number;
  readonly data: Int16Array;
}

/** What becomes of a product's sums. */
export interface Rescaling {
  /** Below 1. It is kept to 15 bits, and to steps of 2^-30. */
  readonly scale: number;
  /** One for each row, added before the scale. */
  readonly bias?: Int32Array;
  /** Whether what is negative becomes 0. */
  readonly rectifies?: boolean;
}

const BYTES: Format = { bits: 8, low: -128 };
/** So many products of a word and a byte fit 32 bits. */
const SAFE_DEPTH = 511;

async function convolve(
  left: WordMatrix,
  right: WordMatrix,
  formats: readonly [Format, Format],
  { scale, bias = new Int32Array(left.rows), rectifies }: Rescaling,
  context: OperationContext,
): Promise<IntegerTensor> {
  const isWhole = ({ rows, columns, data }: WordMatrix): boolean =>
    data.length > 0 && data.length === rows * columns;
  if (left.columns !== right.rows || ![left, right].every(isWhole) || bias.length !== left.rows) {
    throw new RangeError('The sizes of a matrix product do not agree.');
  }
  if (!(scale >= 0 && scale <= LARGEST_SCALE)) throw new RangeError('A scale must be below 1.');
  const builder = new TopologyBuilder({ width: right.columns, height: 1, channels: right.rows });
  const topology = builder.finish([builder.convolve('dense', 0, left.rows, POINT)]);
  const positive = new Int32Array(left.rows).fill(factorOf(scale));
  const negative = rectifies ? new Int32Array(left.rows) : positive;
  const coefficients = [{ weightBits: 16, weights: left.data, bias, positive, negative }] as const;
  const network = { topology, coefficients, formats };
  return (await context.kernel(integerNetwork, { network, input: right.data })).tensors[0];
}

/**
 * `left` times `right` on the `conv` engine, scaled, rounded half up and clamped to 16 bits. Its
 * sums have 32 bits, and one that ends beyond them wraps, the same on every back end.
 */
export async function scaledProduct(
  left: WordMatrix,
  right: WordMatrix,
  rescaling: Rescaling,
  context: OperationContext,
): Promise<WordMatrix> {
  const data = (await convolve(left, right, [WIDE, WIDE], rescaling, context)) as Int16Array;
  return { rows: left.rows, columns: right.columns, data };
}

function columnsOf({ rows, columns, data }: WordMatrix, first: number, count: number): WordMatrix {
  const part = new Int16Array(rows * count);
  for (let row = 0; row < rows; row++) {
    part.set(data.subarray(row * columns + first, row * columns + first + count), row * count);
  }
  return { rows, columns: count, data: part };
}

/** Some rows, with each number n as two signed bytes: n = 256 high + low + 128. Lows come first. */
function bytesOfRows({ columns, data }: WordMatrix, first: number, rows: number): WordMatrix {
  const bytes = new Int16Array(2 * rows * columns);
  for (let row = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++) {
      const value = data[(first + row) * columns + column];
      bytes[2 * row * columns + column] = (value & 0xff) - 128;
      bytes[(2 * row + 1) * columns + column] = value >> 8;
    }
  }
  return { rows, columns: 2 * columns, data: bytes };
}

/** `left` times `right` on the `conv` engine, with sums of any size. They come a row after a row. */
export async function exactProduct(
  left: WordMatrix,
  right: WordMatrix,
  context: OperationContext,
): Promise<Float64Array> {
  if (left.columns !== right.rows) {
    throw new RangeError('The sizes of a matrix product do not agree.');
  }
  const { columns } = right;
  const totals = new Float64Array(left.rows * columns);
  for (let first = 0; first < right.rows; first += SAFE_DEPTH) {
    const depth = Math.min(SAFE_DEPTH, right.rows - first);
    const [weights, bytes] = [columnsOf(left, first, depth), bytesOfRows(right, first, depth)];
    const sums = await convolve(weights, bytes, [BYTES, SUMS], { scale: 0 }, context);
    for (let row = 0; row < left.rows; row++) {
      const terms = weights.data.subarray(row * depth, (row + 1) * depth);
      const offset = 128 * terms.reduce((total, weight) => total + weight, 0);
      for (let column = 0; column < columns; column++) {
        const at = 2 * row * columns + column;
        totals[row * columns + column] += 256 * sums[at + columns] + sums[at] + offset;
      }
    }
  }
  return totals;
}
