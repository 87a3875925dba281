import { groupBy, lookUp, times } from '@stripline/core/sdk';
import type { FunctionBuilder, Pointer, Vector } from '@stripline/core/vector';
import { WINDOW_REACH } from '../passes.ts';
import type { ArrayForm } from './form.ts';
import { isUpsideDown } from './lanes.ts';

/** Most of the array's loads straddle cache lines, so each serves this many rows of output. */
export const ROWS_AT_ONCE = 4;

export function loadEntry(code: FunctionBuilder, table: Pointer, entry: number): Vector {
  return code.reinterpret('s16', code.broadcast('s32', table, 4 * entry));
}

/**
 * Writes a function of the table, the lifted pixel three rows above and three columns left of the
 * first centre, the first output row, a row's pitch and the length to fill, both in bytes.
 */
export function writeArrayLoop(code: FunctionBuilder, form: ArrayForm): void {
  const [table, corner, output] = times(3, () => code.parameter('pointer'));
  const [pitch, bytes] = times(2, () => code.parameter('int'));
  const rowsFrom = (first: Pointer, count: number): Pointer[] =>
    times(count, (row) => code.advance(first, code.scalar('mul', pitch, row)));
  const [sources, targets] = [
    rowsFrom(corner, ROWS_AT_ONCE + 2 * WINDOW_REACH),
    rowsFrom(output, ROWS_AT_ONCE),
  ];
  const better = form.isMaximum || isUpsideDown(form) ? 'max' : 'min';

  code.for(0, bytes, code.vectorBytes, (offset) => {
    const best: Vector[] = [];
    for (const [dx, cells] of groupBy(form.cells, (cell) => cell.dx)) {
      const weights = new Map(
        cells.flatMap(({ dy, entry }) =>
          entry === undefined ? [] : [[dy, loadEntry(code, table, entry)]],
        ),
      );
      const uses = cells.flatMap(({ dy }) => times(ROWS_AT_ONCE, (row) => ({ dy, row })));
      for (const [source, users] of groupBy(uses, ({ dy, row }) => WINDOW_REACH + dy + row)) {
        const pixels = code.load(
          's16',
          code.advance(sources[source], offset),
          2 * (WINDOW_REACH + dx),
        );
        for (const { dy, row } of users) {
          const sum = weights.has(dy) ? code.apply('add', pixels, lookUp(weights, dy)) : pixels;
          best[row] = best[row] ? code.apply(better, best[row], sum) : sum;
        }
      }
    }
    best.forEach((vector, row) => code.store(vector, code.advance(targets[row], offset)));
  });
}
