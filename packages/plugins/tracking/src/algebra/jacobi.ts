// The SVD of a symmetric matrix with no negative eigenvalue, by two-sided Jacobi rotations.

import { sumOf, times } from '@stripline/core/sdk';
import { type Matrix, tabulate } from './matrix.ts';

const MOST_SWEEPS = 6;
/** Of the trace. The matrix is of single floats, and holds nothing finer. */
const NEGLIGIBLE = 2 ** -23;

function rotateRows(
  data: Float64Array,
  size: number,
  p: number,
  q: number,
  cosine: number,
  sine: number,
): void {
  for (let column = 0; column < size; column++) {
    const first = data[p * size + column];
    const second = data[q * size + column];
    data[p * size + column] = cosine * first - sine * second;
    data[q * size + column] = sine * first + cosine * second;
  }
}

/** `a` times the transpose of `b`. */
function timesTransposed(a: ArrayLike<number>, b: ArrayLike<number>, size: number): Float64Array {
  const result = new Float64Array(size * size);
  for (let row = 0; row < size; row++) {
    for (let column = 0; column < size; column++) {
      let sum = 0;
      for (let term = 0; term < size; term++) sum += a[row * size + term] * b[column * size + term];
      result[row * size + column] = sum;
    }
  }
  return result;
}

/**
 * Follows the eigenvectors of a matrix that changes slowly. Each search starts from the last answer,
 * and so has few rotations left to do.
 */
export class PrincipalAxes {
  readonly #size: number;
  /** One to a row. */
  readonly #vectors: Float64Array;

  constructor(size: number) {
    this.#size = size;
    this.#vectors = Float64Array.from({ length: size * size }, (_, at) =>
      Number(at % (size + 1) === 0),
    );
  }

  /** The eigenvectors of the `count` greatest eigenvalues, one to a column. */
  of({ data }: Matrix, count: number): Matrix {
    const [size, vectors] = [this.#size, this.#vectors];
    const turned = timesTransposed(
      vectors,
      timesTransposed(vectors, new Float64Array(data), size),
      size,
    );
    const valueOf = (axis: number): number => turned[axis * (size + 1)];
    const least = NEGLIGIBLE * sumOf(times(size, valueOf));
    for (let sweep = 0; sweep < MOST_SWEEPS; sweep++) {
      if (!this.#sweep(turned, least)) break;
    }
    const order = times(size, (axis) => axis).toSorted((a, b) => valueOf(b) - valueOf(a));
    return tabulate(size, count, (row, column) => vectors[order[column] * size + row]);
  }

  /** Returns whether anything was left to rotate. */
  #sweep(matrix: Float64Array, least: number): boolean {
    let hasRotated = false;
    for (let p = 0; p < this.#size; p++) {
      for (let q = p + 1; q < this.#size; q++) {
        if (Math.abs(matrix[p * this.#size + q]) <= least) continue;
        this.#rotate(matrix, p, q);
        hasRotated = true;
      }
    }
    return hasRotated;
  }

  /** Zeroes entry (p, q). The rotation of the columns mirrors that of the rows. */
  #rotate(matrix: Float64Array, p: number, q: number): void {
    const size = this.#size;
    const first = matrix[p * size + p];
    const second = matrix[q * size + q];
    const shared = matrix[p * size + q];
    const ratio = (second - first) / (2 * shared);
    const tangent = (ratio < 0 ? -1 : 1) / (Math.abs(ratio) + Math.sqrt(ratio * ratio + 1));
    const cosine = 1 / Math.sqrt(tangent * tangent + 1);
    rotateRows(this.#vectors, size, p, q, cosine, tangent * cosine);
    rotateRows(matrix, size, p, q, cosine, tangent * cosine);
    matrix[p * size + p] = first - tangent * shared;
    matrix[q * size + q] = second + tangent * shared;
    matrix[p * size + q] = matrix[q * size + p] = 0;
    for (let row = 0; row < size; row++) {
      matrix[row * size + p] = matrix[p * size + row];
      matrix[row * size + q] = matrix[q * size + row];
    }
  }
}
