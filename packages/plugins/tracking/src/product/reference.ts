import { createMatrix, type Matrix } from '../algebra/matrix.ts';
import { layoutOf, type Product, rowsOf } from './layout.ts';

/** Calls `addRow` for each term of each row of the result, in order. */
function forEachTerm<Data extends ArrayLike<number>>(
  product: Product<Data>,
  addRow: (to: number, factor: number, from: number) => void,
): void {
  const { left, right, depth } = product;
  const { rows, layers, rowStep, termStep } = layoutOf(product);
  for (let row = 0; row < layers * rows; row++) {
    const layer = Math.floor(row / rows);
    for (let term = 0; term < depth; term++) {
      const factor = left.data[(row % rows) * rowStep + term * termStep];
      addRow(row * right.columns, factor, (layer * depth + term) * right.columns);
    }
  }
}

export function referenceProduct(product: Product): Matrix {
  const { columns, data: terms } = product.right;
  const result = createMatrix(rowsOf(product), columns);
  const sums = result.data;
  forEachTerm(product, (to, factor, from) => {
    for (let column = 0; column < columns; column++) {
      sums[to + column] += Math.fround(factor * terms[from + column]);
    }
  });
  return result;
}
