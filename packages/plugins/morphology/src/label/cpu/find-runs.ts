// Finds a row's runs with no branch on the pixels. Each group of eight becomes a pattern of the
// places where the row changes, and a table turns the pattern into columns.

import { times } from '@stripline/core/sdk';
import type { FunctionBuilder, Int, Pointer } from '@stripline/core/vector';
import { edgesOf, forEachVector, INT_BYTES, type Workspace } from './workspace.ts';

const GROUP = 8;
const PATTERNS = 1 << GROUP;

const placesIn = (pattern: number): number[] =>
  times(GROUP, (bit) => bit).filter((bit) => (pattern >> bit) & 1);

/** For each pattern, eight entries that start with its places; then the size of each such list. */
export const EDGE_TABLE = Int32Array.from([
  ...times(PATTERNS, placesIn).flatMap((places) => times(GROUP, (index) => places[index] ?? 0)),
  ...times(PATTERNS, (pattern) => placesIn(pattern).length * INT_BYTES),
]);

export interface RunFinder extends Workspace {
  readonly table: Pointer;
  /** A copy of the row from its second byte on, with background on both sides. */
  readonly padded: Pointer;
  /** An s32 for each four pixels, with a half of their group's pattern in its top byte. */
  readonly patterns: Pointer;
}

function markChanges(code: FunctionBuilder, { width, padded, patterns }: RunFinder): void {
  const bits = code.lanes('u8', (lane) => 1 << (lane % GROUP));
  code.for(0, code.scalar('add', width, 1), code.vectorBytes, (x) => {
    const [before, here] = [0, 1].map((offset) =>
      code.apply('equals', code.load('u8', code.advance(padded, x), offset), code.splat('u8', 0)),
    );
    const changes = code.apply('and', code.apply('xor', before, here), bits);
    const sums = code.apply('mul', code.reinterpret('s32', changes), code.splat('s32', 0x01010101));
    code.store(sums, code.advance(patterns, x));
  });
}

/** Writes eight entries for each group, and keeps as many as it has changes. */
function listChanges(code: FunctionBuilder, finder: RunFinder, first: Int): Int {
  const { width, table, patterns } = finder;
  const list = edgesOf(code, finder, first);
  const listed = code.variable(code.int(0));
  const column = code.variable(code.splat('s32', 0));
  code.for(0, code.scalar('add', width, 1), GROUP, (x) => {
    const group = code.advance(patterns, x);
    const pattern = code.scalar('add', code.loadInt('u8', group, 3), code.loadInt('u8', group, 7));
    const places = code.advance(table, code.scalar('mul', pattern, GROUP * INT_BYTES));
    for (let offset = 0; offset < GROUP * INT_BYTES; offset += code.vectorBytes) {
      const columns = code.apply('add', code.load('s32', places, offset), column);
      code.store(columns, code.advance(list, listed), offset);
    }
    const size = code.advance(table, code.scalar('mul', pattern, INT_BYTES));
    const bytes = code.loadInt('s32', size, PATTERNS * GROUP * INT_BYTES);
    code.assign(listed, code.scalar('add', listed, bytes));
    code.assign(column, code.apply('add', column, code.splat('s32', GROUP)));
  });
  return code.scalar('add', first, code.scalar('shiftRight', listed, 1));
}

/** Lists the runs of `row` from run `first` on, and returns the run after the last. */
export function findRuns(code: FunctionBuilder, finder: RunFinder, row: Pointer, first: Int): Int {
  forEachVector(code, finder.width, code.vectorBytes, (x) => {
    code.store(code.load('u8', code.advance(row, x)), code.advance(finder.padded, x), 1);
  });
  markChanges(code, finder);
  return listChanges(code, finder, first);
}
