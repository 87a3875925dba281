// From the parameters of an op to an element, within what the compiler can take.

import { inputError, type Matrix } from '@stripline/core/sdk';
import type { ElementParameters } from '../operations/parameters.ts';
import { parseElement } from './shapes.ts';
import type { Element, MorphologyOptions } from './stages.ts';

/** A graph holds a tap for each member of each iteration, so the grid times their count is bounded. */
const LARGEST_FLAT_GRID = 1 << 20;
const LARGEST_RAISED_GRID = 1 << 12;
/** However it is decomposed, each vertical run of an element costs a tap. */
const MOST_RUNS = 1 << 14;

const sizeOf = (rows: Matrix): string => `${rows[0].length}x${rows.length}`;

function countRuns(mask: Matrix): number {
  const startsIn = (row: readonly number[], y: number): number =>
    row.filter((entry, x) => entry !== 0 && !mask[y - 1]?.[x]).length;
  return mask.reduce((total, row, y) => total + startsIn(row, y), 0);
}

/** Checks the parameters against each other, and gives them in the form that the stages take. */
export function resolveElement(
  operation: string,
  { se, heights, iterations, reflect }: ElementParameters,
): [Element, MorphologyOptions] {
  const mask = typeof se === 'string' ? parseElement(se) : se;
  if (heights && sizeOf(heights) !== sizeOf(mask)) {
    throw inputError(
      'bad-parameter',
      `${operation}: --heights is ${sizeOf(heights)}, and the grid of --se is ${sizeOf(mask)}.`,
      `Give heights on the element's grid, or use --se rect:${sizeOf(heights)}.`,
    );
  }
  const limit = heights ? LARGEST_RAISED_GRID : LARGEST_FLAT_GRID;
  if (mask.length * mask[0].length * iterations > limit) {
    throw inputError(
      'bad-parameter',
      `${operation}: the grid of --se (${sizeOf(mask)}) times --iterations (${iterations}) ` +
        `must be at most ${limit} pixels${heights ? ' with --heights' : ''}.`,
      'Use a smaller element or fewer iterations.',
    );
  }
  const runs = countRuns(mask);
  if (runs * iterations > MOST_RUNS) {
    throw inputError(
      'bad-parameter',
      `${operation}: --se is too ragged to compile. Its ${runs} vertical runs ` +
        `times --iterations (${iterations}) must be at most ${MOST_RUNS}.`,
      'Use a smaller or smoother element.',
    );
  }
  return [
    { mask, heights },
    { iterations, reflect },
  ];
}
