import { times } from '../collections.ts';
import type { Tap } from '../graph/node.ts';
import { checkInteger, stageError } from './checks.ts';

/** Rows of integers. The origin is at `(width >> 1, height >> 1)`. */
export type Matrix = readonly (readonly number[])[];

const LONGEST_SIDE = 4095;

/** A matrix of ones. */
export function rectangle(method: string, width: number, height: number): Matrix {
  const row = times(checkInteger(method, width, 1, LONGEST_SIDE), () => 1);
  return times(checkInteger(method, height, 1, LONGEST_SIDE), () => row);
}

/** The entries of a matrix that are not zero, in raster order. */
export function tapsOf(method: string, rows: Matrix): Tap[] {
  const width = rows[0]?.length;
  if (!width || rows.some((row) => row.length !== width)) {
    throw stageError(method, 'needs rows of one length', 'Give a matrix such as [[1, 2], [3, 4]].');
  }
  const taps: Tap[] = [];
  rows.forEach((row, y) => {
    row.forEach((weight, x) => {
      if (checkInteger(method, weight) === 0) return;
      taps.push({ dx: x - (width >> 1), dy: y - (rows.length >> 1), weight });
    });
  });
  return taps;
}

/** The members of a mask, of which there must be one. */
export function membersOf(method: string, mask: Matrix): Tap[] {
  const taps = tapsOf(method, mask).map(({ dx, dy }) => ({ dx, dy, weight: 1 }));
  if (taps.length > 0) return taps;
  throw stageError(method, 'has an empty mask', 'Set at least one entry of the mask to 1.');
}
