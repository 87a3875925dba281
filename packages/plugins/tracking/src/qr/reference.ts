// A thin QR by Givens rotations. The rows of the tall matrix are dealt out to 16 lanes, each of
// which folds its own into a triangle, and then the triangles are folded into each other: the TSQR
// of Demmel, Grigori, Hoemmen and Langou, "Communication-optimal Parallel and Sequential QR and LU
// Factorizations". There are 16 lanes whatever the vectors hold, so all tiers give the same bits.

import { times } from '@stripline/core/sdk';
import { createMatrix, LANES, type Matrix, padded } from '../algebra/matrix.ts';

/** Each row of `vectors` is a column of the tall matrix. Q spans the first `rank` of them. */
export interface Factoring {
  readonly vectors: Matrix;
  readonly rank: number;
}

/** Below this a square loses its precision, and the rotation would not be one. */
export const NEGLIGIBLE = Math.fround(1e-15);
export const MERGES = [8, 4, 2, 1];
const { fround } = Math;

/**
 * Entry (pivot, column) of every lane's triangle. The slack after it lets a merge read past a cell.
 */
export const createTriangles = ({ vectors, rank }: Factoring): Float32Array =>
  new Float32Array((rank * vectors.rows + 1) * LANES);

/** Lane 0's triangle, transposed: each vector's coordinates in Q. */
export function coordinatesOf({ vectors, rank }: Factoring, triangles: Float32Array): Matrix {
  const result = createMatrix(vectors.rows, padded(rank));
  for (let pivot = 0; pivot < rank; pivot++) {
    for (let vector = pivot; vector < vectors.rows; vector++) {
      result.data[vector * result.columns + pivot] =
        triangles[(pivot * vectors.rows + vector) * LANES];
    }
  }
  return result;
}

/** Rotates a row, whose entries before `first` are zero, into one lane's triangle. */
function foldRow(
  triangles: Float32Array,
  lane: number,
  row: Float32Array,
  first: number,
  rank: number,
): void {
  for (let pivot = first; pivot < rank; pivot++) {
    const cells = pivot * row.length * LANES + lane;
    const [held, added] = [triangles[cells + pivot * LANES], row[pivot]];
    const length = fround(Math.sqrt(fround(fround(held * held) + fround(added * added))));
    const [cosine, sine] =
      length < NEGLIGIBLE ? [1, 0] : [fround(held / length), fround(added / length)];
    for (let column = pivot; column < row.length; column++) {
      const kept = triangles[cells + column * LANES];
      triangles[cells + column * LANES] = fround(cosine * kept) + fround(sine * row[column]);
      row[column] = fround(cosine * row[column]) - fround(sine * kept);
    }
  }
}

export function referenceQr(factoring: Factoring): Matrix {
  const { vectors, rank } = factoring;
  const triangles = createTriangles(factoring);
  const rowOf = (entry: (column: number) => number): Float32Array =>
    Float32Array.from(times(vectors.rows, entry));
  for (let at = 0; at < vectors.columns; at++) {
    foldRow(
      triangles,
      at % LANES,
      rowOf((column) => vectors.data[column * vectors.columns + at]),
      0,
      rank,
    );
  }
  for (const distance of MERGES) {
    for (let lane = 0; lane < distance; lane++) {
      for (let pivot = 0; pivot < rank; pivot++) {
        const row = rowOf(
          (column) => triangles[(pivot * vectors.rows + column) * LANES + lane + distance],
        );
        foldRow(triangles, lane, row, pivot, rank);
      }
    }
  }
  return coordinatesOf(factoring, triangles);
}
