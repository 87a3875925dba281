// Union-find over runs. Branches on the pixels are mispredicted, so most choices are arithmetic.

import type { FunctionBuilder, Int } from '@stripline/core/vector';
import {
  edgesOf,
  INT_BYTES,
  parentOf,
  type RowRuns,
  setParent,
  type Workspace,
} from './workspace.ts';

/** `a` if `condition` is 1, and `b` if it is 0. */
function choose(code: FunctionBuilder, condition: Int, a: Int, b: Int): Int {
  const mask = code.scalar('sub', 0, condition);
  return code.scalar('add', b, code.scalar('and', mask, code.scalar('sub', a, b)));
}

/** Halves the path on its way up. */
function rootOf(code: FunctionBuilder, space: Workspace, run: Int): Int {
  const at = code.variable(run);
  code.while(
    () => code.scalar('lessThan', parentOf(code, space, at), at),
    () => {
      const grandparent = parentOf(code, space, parentOf(code, space, at));
      setParent(code, space, at, grandparent);
      code.assign(at, grandparent);
    },
  );
  return at;
}

/** Joins `run` to the run `above` it, if `touches` is 1. Only a second, other parent takes a search. */
function join(code: FunctionBuilder, space: Workspace, run: Int, above: Int, touches: Int): void {
  const held = parentOf(code, space, run);
  const offered = choose(code, touches, parentOf(code, space, above), held);
  setParent(code, space, run, offered);
  const hadParent = code.scalar('lessThan', held, run);
  code.when(code.scalar('lessThan', code.scalar('equals', held, offered), hadParent), () => {
    const [a, b] = [held, offered].map((each) => rootOf(code, space, each));
    const root = code.scalar('min', a, b);
    for (const each of [a, b, run]) setParent(code, space, each, root);
  });
}

/** Joins a new row's runs to those of the row above. With a `reach` of 1, corners touch. */
export function joinRows(
  code: FunctionBuilder,
  space: Workspace,
  [upper, lower]: readonly RowRuns[],
  reach: Int,
): void {
  code.for(lower.first, lower.end, INT_BYTES, (run) => setParent(code, space, run, run));
  const [above, run] = [upper, lower].map(({ first }) => code.variable(first));
  const bothRemain = (): Int =>
    code.scalar(
      'and',
      code.scalar('lessThan', above, upper.end),
      code.scalar('lessThan', run, lower.end),
    );
  code.while(bothRemain, () => {
    const [a, b] = [above, run].map((each) => edgesOf(code, space, each));
    const [aboveEnd, runEnd] = [a, b].map((edges) => code.loadInt('s32', edges, INT_BYTES));
    const start = code.scalar('max', code.loadInt('s32', a), code.loadInt('s32', b));
    const end = code.scalar('add', code.scalar('min', aboveEnd, runEnd), reach);
    join(code, space, run, above, code.scalar('lessThan', start, end));
    // The one that ends first can touch no more.
    const aboveStep = code.scalar('mul', code.scalar('lessThan', aboveEnd, runEnd), INT_BYTES);
    code.assign(above, code.scalar('add', above, aboveStep));
    code.assign(run, code.scalar('sub', code.scalar('add', run, INT_BYTES), aboveStep));
  });
}

/** Replaces each parent, up to run `end`, by its component's number. Returns how many there are. */
export function numberComponents(code: FunctionBuilder, space: Workspace, end: Int): Int {
  const count = code.variable(code.int(0));
  code.for(0, end, INT_BYTES, (run) => {
    const parent = parentOf(code, space, run);
    const isRoot = code.scalar('equals', parent, run);
    code.assign(count, code.scalar('add', count, isRoot));
    setParent(code, space, run, choose(code, isRoot, count, parentOf(code, space, parent)));
  });
  return count;
}
