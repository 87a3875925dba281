import { mistake, type TextLine } from '@stripline/core/sdk';
import type { ArrayStep, Cell } from '../chain/passes.ts';
import { MINUS_INFINITY } from '../chain/pixel.ts';
import { parsePixel } from './words.ts';

/** The cells that are on, around the middle one. */
export type Mask = readonly Cell[];

const SIDES = [1, 3, 5, 7];
const SIDES_HINT = 'Give it 1, 3, 5 or 7, and write . for a cell that is off.';

/** How each step turns a mask into a window, since the array neither reflects nor negates. */
const ARRAY_STEPS = {
  dilate: { isMaximum: true, turn: -1, sign: 1 },
  erode: { isMaximum: false, turn: 1, sign: -1 },
  wmax: { isMaximum: true, turn: 1, sign: 1 },
  wmin: { isMaximum: false, turn: 1, sign: 1 },
};

export type ArrayStepName = keyof typeof ARRAY_STEPS;

export const ARRAY_STEP_NAMES = Object.keys(ARRAY_STEPS) as ArrayStepName[];

function parseRow(row: TextLine, width: number): number[] {
  const weights = row.words.map((word) => (word === '.' ? MINUS_INFINITY : parsePixel(word, row)));
  if (weights.length !== width) {
    const cause = `this row has ${weights.length} cells, and the first has ${width}`;
    throw mistake(row, cause, 'Make them equal, and write . for a cell that is off.');
  }
  if (!SIDES.includes(width)) throw mistake(row, `the mask has ${width} columns`, SIDES_HINT);
  return weights;
}

/** Mistakes of the whole mask are reported at `start`. */
export function parseMask(
  rows: readonly TextLine[],
  start: Pick<TextLine, 'file' | 'number'>,
): Mask {
  const grid = rows.map((row) => parseRow(row, rows[0].words.length));
  if (!SIDES.includes(grid.length)) {
    throw mistake(start, `the mask has ${grid.length} rows`, SIDES_HINT);
  }
  const cells = grid
    .flatMap((row, y) =>
      row.map((weight, x) => ({ dx: x - (row.length >> 1), dy: y - (grid.length >> 1), weight })),
    )
    .filter(({ weight }) => weight !== MINUS_INFINITY);
  if (cells.length > 0) return cells;
  throw mistake(start, 'every cell of the mask is off', 'Give one a weight, such as 0.');
}

export function arrayStep(
  name: ArrayStepName,
  mask: Mask,
  { ignoresBorder, text }: Pick<ArrayStep, 'ignoresBorder' | 'text'>,
): ArrayStep {
  const { isMaximum, turn, sign } = ARRAY_STEPS[name];
  const cells = mask.map(({ dx, dy, weight }) => ({
    dx: (turn * dx) | 0,
    dy: (turn * dy) | 0,
    weight: (sign * weight) | 0,
  }));
  return { cells, isMaximum, ignoresBorder, text };
}
