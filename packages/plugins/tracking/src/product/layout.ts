import type { Matrix } from '../algebra/matrix.ts';

/**
 * `left` times `right`, over the first `depth` columns of `left`. A taller `right` is a stack of
 * matrices, and gives a stack of products. Its rows are padded.
 */
export interface Product<Data = Float32Array> {
  readonly left: Matrix<Data>;
  readonly right: Matrix<Data>;
  readonly depth: number;
  readonly transposesLeft?: boolean;
}

export function layoutOf({
  left,
  right,
  depth,
  transposesLeft,
}: Product<unknown>): Record<'rows' | 'layers' | 'rowStep' | 'termStep', number> {
  const [rows, rowStep, termStep] = transposesLeft
    ? [left.columns, 1, left.columns]
    : [left.rows, left.columns, 1];
  return { rows, layers: right.rows / depth, rowStep, termStep };
}

export function rowsOf(product: Product<unknown>): number {
  const { rows, layers } = layoutOf(product);
  return rows * layers;
}
