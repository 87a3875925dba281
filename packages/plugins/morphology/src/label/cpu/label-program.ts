// Connected components in the vector IR: find each row's runs, join them, number them, paint them.

import { type Size, times } from '@stripline/core/sdk';
import {
  defineRoutine,
  type FunctionBuilder,
  type Int,
  type Pointer,
} from '@stripline/core/vector';
import { findRuns } from './find-runs.ts';
import { joinRows, numberComponents } from './join-runs.ts';
import { paintRow, STROKE_PIXELS } from './paint-runs.ts';
import { INT_BYTES, type RowRuns } from './workspace.ts';

/** In bytes. A row must be at least this wide. */
export const WIDEST_VECTOR = 64;

/** The program's working memory. Lists and rows have room for a whole vector past their end. */
export function scratchFor({ width, height }: Size, mostRuns: number): ArrayBufferView[] {
  const edges = new Int32Array(2 * mostRuns + WIDEST_VECTOR / INT_BYTES);
  const parents = new Int32Array(mostRuns);
  const rowStarts = new Int32Array(height + 2);
  const padded = new Uint8Array(1 + width + WIDEST_VECTOR);
  const patterns = new Uint8Array(width + WIDEST_VECTOR);
  const canvas = new Int32Array(width + STROKE_PIXELS);
  return [edges, parents, rowStarts, padded, patterns, canvas];
}

/** The runs of the row `down` rows after the one whose entry in the table of starts is `entry`. */
function runsAt(code: FunctionBuilder, entry: Pointer, down: number): RowRuns {
  const [first, end] = [down, down + 1].map((row) => code.loadInt('s32', entry, row * INT_BYTES));
  return { first, end };
}

/** Visits each row of an image, with the entry of the row above. The table starts with an empty row. */
function forEachRow(
  code: FunctionBuilder,
  {
    image,
    rowBytes,
    height,
    rowStarts,
  }: { image: Pointer; rowBytes: Int; height: Int; rowStarts: Pointer },
  visit: (row: Pointer, entryAbove: Pointer) => void,
): void {
  const row = code.variable(image);
  code.for(0, height, 1, (y) => {
    visit(row, code.advance(rowStarts, code.scalar('mul', y, INT_BYTES)));
    code.assign(row, code.advance(row, rowBytes));
  });
}

/**
 * The entry takes the mask, `EDGE_TABLE`, the labels, an s32 for their count, the arrays of
 * `scratchFor`, the width, the height, and 1 if corners touch or else 0.
 */
export const labelProgram = defineRoutine((code) => {
  const [mask, table, labels, count] = times(4, () => code.parameter('pointer'));
  const [edges, parents, rowStarts, padded, patterns, canvas] = times(6, () =>
    code.parameter('pointer'),
  );
  const [width, height, reach] = times(3, () => code.parameter('int'));
  const space = { width, edges, parents };

  const end = code.variable(code.int(0));
  forEachRow(code, { image: mask, rowBytes: width, height, rowStarts }, (row, entry) => {
    code.assign(end, findRuns(code, { ...space, table, padded, patterns }, row, end));
    code.storeInt('s32', end, entry, 2 * INT_BYTES);
    joinRows(code, space, [runsAt(code, entry, 0), runsAt(code, entry, 1)], reach);
  });
  code.storeInt('s32', numberComponents(code, space, end), count);

  const rowBytes = code.scalar('mul', width, INT_BYTES);
  forEachRow(code, { image: labels, rowBytes, height, rowStarts }, (row, entry) => {
    paintRow(code, { ...space, canvas }, runsAt(code, entry, 1), row);
  });
});
