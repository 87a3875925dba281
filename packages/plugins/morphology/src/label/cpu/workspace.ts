// What the steps of the labelling program share. A run is known by its offset in `parents`.

import type { FunctionBuilder, Int, Pointer } from '@stripline/core/vector';

export const INT_BYTES = 4;

export interface Workspace {
  readonly width: Int;
  /** Two s32 a run: its first column, and the one after its last. */
  readonly edges: Pointer;
  /** An s32 a run. A parent is never a later run, so a root is the first run of its component. */
  readonly parents: Pointer;
}

/** The runs of one row: from `first` up to, and not including, `end`. */
export interface RowRuns {
  readonly first: Int;
  readonly end: Int;
}

export function edgesOf(code: FunctionBuilder, { edges }: Workspace, run: Int): Pointer {
  return code.advance(edges, code.scalar('add', run, run));
}

export function parentOf(code: FunctionBuilder, { parents }: Workspace, run: Int): Int {
  return code.loadInt('s32', code.advance(parents, run));
}

export function setParent(
  code: FunctionBuilder,
  { parents }: Workspace,
  run: Int,
  parent: Int,
): void {
  code.storeInt('s32', parent, code.advance(parents, run));
}

/** Visits a row of at least one vector. The last visit may overlap the one before. */
export function forEachVector(
  code: FunctionBuilder,
  width: Int,
  lanes: number,
  visit: (x: Int) => void,
): void {
  const last = code.scalar('sub', width, lanes);
  code.for(0, last, lanes, visit);
  visit(last);
}
