// A matrix product as a hardware DFT unit does it: 16-bit operands, exact sums, and one shift.

import type { OperationContext } from '@stripline/core/sdk';
import { exactProduct } from '@stripline/plugin-cnn';
import type { Matrix } from '../algebra/matrix.ts';
import { layoutOf, type Product, rowsOf } from './layout.ts';

const MOST = 0x7fff;

/** The `conv` engine takes one plain product, so a stack's matrices are laid side by side. */
async function integerProduct(
  product: Product<Int16Array>,
  context: OperationContext,
): Promise<Float64Array> {
  const { left, right, depth } = product;
  const { rows, layers, rowStep, termStep } = layoutOf(product);
  const factors = new Int16Array(rows * depth).map(
    (_, at) => left.data[Math.floor(at / depth) * rowStep + (at % depth) * termStep],
  );
  const terms = interleave(right.data, new Int16Array(right.data.length), layers, right.columns);
  const sums = await exactProduct(
    { rows, columns: depth, data: factors },
    { rows: depth, columns: layers * right.columns, data: terms },
    context,
  );
  return interleave(sums, new Float64Array(sums.length), rows, right.columns);
}

/** Cuts `from` into equal parts, and takes a run from each in turn. */
function interleave<Data extends Int16Array | Float64Array>(
  from: Data,
  to: Data,
  parts: number,
  run: number,
): Data {
  const runs = from.length / parts / run;
  for (let index = 0; index < parts * runs; index++) {
    const place = (index % runs) * parts + Math.floor(index / runs);
    to.set(from.subarray(index * run, (index + 1) * run), place * run);
  }
  return to;
}

/** 16-bit numbers that share the finest power of two that fits them all. Twiddles come to Q1.14. */
function quantise(values: Float32Array | Float64Array): { data: Int16Array; unit: number } {
  let largest = 0;
  for (let at = 0; at < values.length; at++) largest = Math.max(largest, Math.abs(values[at]));
  const unit = largest > 0 ? 2 ** Math.ceil(Math.log2(largest / MOST)) : 1;
  const data = new Int16Array(values.length);
  for (let at = 0; at < data.length; at++) data[at] = Math.round(values[at] / unit);
  return { data, unit };
}

/** The result is a 16-bit matrix times a power of two, so the next pass takes it as it is. */
export async function fixedProduct(product: Product, context: OperationContext): Promise<Matrix> {
  const [left, right] = [product.left, product.right].map((matrix) => ({
    ...matrix,
    ...quantise(matrix.data),
  }));
  const sums = quantise(await integerProduct({ ...product, left, right }, context));
  const unit = left.unit * right.unit * sums.unit;
  const data = new Float32Array(sums.data.length);
  for (let at = 0; at < data.length; at++) data[at] = sums.data[at] * unit;
  return { rows: rowsOf(product), columns: right.columns, data };
}
