// Lanes run along the rows of the result, and each sums its terms in order. So the width of the
// vectors changes no rounding, and every tier gives the reference's bits.

import { type Processor, times } from '@stripline/core/sdk';
import {
  defineRoutine,
  type FunctionBuilder,
  type Int,
  type Pointer,
} from '@stripline/core/vector';
import { createMatrix, type Matrix } from '../algebra/matrix.ts';
import { layoutOf, type Product } from './layout.ts';

/** Enough independent sums to hide the latency of an addition. */
const ROWS_AT_ONCE = 8;
const FLOAT_BYTES = 4;

/** All in bytes, but for `depth`. */
interface Strides {
  readonly depth: Int;
  readonly rowBytes: Int;
  readonly rowStep: Int;
  readonly termStep: Int;
}

function writeRows(
  code: FunctionBuilder,
  count: number,
  [left, right, result]: readonly Pointer[],
  strides: Strides,
): void {
  const { depth, rowBytes, rowStep, termStep } = strides;
  const offsets = times(count, (row) => code.scalar('mul', rowStep, row));
  code.for(0, rowBytes, code.vectorBytes, (column) => {
    const sums = times(count, () => code.variable(code.floats(0)));
    const [factors, terms] = [code.variable(left), code.variable(code.advance(right, column))];
    code.for(0, depth, 1, () => {
      const term = code.loadFloats(terms);
      sums.forEach((sum, row) => {
        const factor = code.broadcast('f32', code.advance(factors, offsets[row]));
        code.assign(sum, code.apply('add', sum, code.apply('mul', factor, term)));
      });
      code.assign(factors, code.advance(factors, termStep));
      code.assign(terms, code.advance(terms, rowBytes));
    });
    const to = code.advance(result, column);
    sums.forEach((sum, row) =>
      code.store(sum, code.advance(to, code.scalar('mul', rowBytes, row))),
    );
  });
}

const program = defineRoutine((code) => {
  const [left, right, result] = times(3, () => code.parameter('pointer'));
  const [layers, rows, depth, rowBytes, rowStep, termStep] = times(6, () => code.parameter('int'));
  const grouped = code.scalar('and', rows, -ROWS_AT_ONCE);
  const to = code.variable(result);
  code.for(0, layers, 1, (layer) => {
    const terms = code.advance(
      right,
      code.scalar('mul', code.scalar('mul', layer, depth), rowBytes),
    );
    const inGroupsOf = (count: number, first: Int | number, end: Int): void =>
      code.for(first, end, count, (row) => {
        const factors = code.advance(left, code.scalar('mul', row, rowStep));
        writeRows(code, count, [factors, terms, to], { depth, rowBytes, rowStep, termStep });
        code.assign(to, code.advance(to, code.scalar('mul', rowBytes, count)));
      });
    inGroupsOf(ROWS_AT_ONCE, 0, grouped);
    inGroupsOf(1, grouped, rows);
  });
});

export async function productOnCpu(product: Product, processor: Processor): Promise<Matrix> {
  const { left, right, depth } = product;
  const { rows, layers, rowStep, termStep } = layoutOf(product);
  const result = createMatrix(rows * layers, right.columns);
  const strides = [right.columns, rowStep, termStep].map((step) => FLOAT_BYTES * step);
  await processor.vector(program, {
    inputs: [left.data, right.data],
    outputs: [result.data],
    numbers: [layers, rows, depth, ...strides],
  });
  return result;
}
