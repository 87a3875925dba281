// The parameters that say how to erode and dilate, and their limits.

import { inputError, type Matrix, matrixParameter, z } from '@stripline/core/sdk';
import type { Element, MorphologyOptions } from '../stages.ts';
import { findShapeFault, LONGEST_SIDE, parseElement, SHAPE_FORMS } from './shapes.ts';

const MOST_ITERATIONS = 100;
const GREATEST_HEIGHT = 65535;
/** A graph holds a tap for each member of each iteration, so the grid times their count is bounded. */
const LARGEST_FLAT_GRID = 1 << 20;
const LARGEST_RAISED_GRID = 1 << 12;
/** However it is decomposed, each vertical run of an element costs a tap. */
const MOST_RUNS = 1 << 14;
/** A lone number is no matrix: `--se 3` would quietly be one pixel. */
const MATRIX_TEXT = /^[-\d\s]+[,;]/;

export const gridParameter = matrixParameter.refine(
  (rows) => Math.max(rows.length, rows[0].length) <= LONGEST_SIDE,
  { message: `must be at most ${LONGEST_SIDE}x${LONGEST_SIDE}`, abort: true },
);

const maskParameter = gridParameter.refine(
  (rows) => rows.some((row) => row.some((entry) => entry !== 0)),
  'must have a pixel that is not 0',
);

/** A named shape stays text, which makes a far shorter cache key than its mask. */
const elementParameter = z
  .union([z.string(), z.array(z.array(z.number()))])
  .default('rect:3x3')
  .transform((given, context): string | Matrix => {
    const isNamed = typeof given === 'string' && !MATRIX_TEXT.test(given);
    const mask = isNamed ? undefined : maskParameter.safeParse(given);
    const fault = isNamed ? findShapeFault(given) : mask?.error?.issues[0].message;
    if (fault) context.addIssue({ code: 'custom', message: fault });
    return mask?.data ?? given;
  });

export const elementParameters = z.object({
  se: elementParameter.describe(
    `The structuring element: ${SHAPE_FORMS}, a matrix such as "0,1;1,1", or an image's non-zero pixels`,
  ),
  iterations: z
    .int()
    .min(1)
    .max(MOST_ITERATIONS)
    .default(1)
    .describe('How many times each erosion and each dilation is done'),
  reflect: z
    .boolean()
    .default(false)
    .describe('Dilates by the mirrored element, for true openings and closings'),
  heights: gridParameter
    .refine(
      (rows) => rows.every((row) => row.every((height) => Math.abs(height) <= GREATEST_HEIGHT)),
      `must be from -${GREATEST_HEIGHT} to ${GREATEST_HEIGHT}`,
    )
    .optional()
    .describe(
      "Makes the element non-flat: a matrix or .npy file of integers on the element's grid",
    ),
});

const sizeOf = (rows: Matrix): string => `${rows[0].length}x${rows.length}`;

function countRuns(mask: Matrix): number {
  const startsIn = (row: readonly number[], y: number): number =>
    row.filter((entry, x) => entry !== 0 && !mask[y - 1]?.[x]).length;
  return mask.reduce((total, row, y) => total + startsIn(row, y), 0);
}

/** Checks the parameters against each other, and gives them in the form that the stages take. */
export function resolveElement(
  operation: string,
  { se, heights, iterations, reflect }: z.output<typeof elementParameters>,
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
