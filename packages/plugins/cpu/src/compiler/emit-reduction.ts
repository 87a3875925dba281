import type { Reduction } from '@stripline/core/passes';
import type { SampleType } from '@stripline/core/sdk';
import type { FunctionBuilder, Int, Pointer, Vector, VectorBytes } from '@stripline/core/vector';
import { MOST_LANES } from './plan.ts';
import { bytesOfType } from './select-lanes.ts';

type Reducer = Reduction['reducer'];

/** A sum is kept as its low bits and the rest, so that a lane can take 2^30 values. */
const LOW_BITS = 30;

/** Folds a row, whose margin is neutral, into one vector or two. The host folds those. */
export function emitReduction(
  code: FunctionBuilder,
  reducer: Reducer,
  row: { pointer: Pointer; type: SampleType; width: Int },
  partials: Pointer,
): void {
  const load = (x: Int): Vector =>
    code.load(
      's32',
      code.advance(row.pointer, code.scalar('mul', x, bytesOfType(row.type))),
      0,
      row.type,
    );
  const [low, high] = [0, 1].map(() =>
    code.variable(reducer === 'sum' ? code.splat('s32', 0) : load(code.int(0))),
  );
  code.for(0, row.width, code.laneCount('s32'), (x) => {
    const values = load(x);
    if (reducer !== 'sum') return code.assign(low, code.apply(reducer, low, values));
    const mask = code.splat('s32', 2 ** LOW_BITS - 1);
    const total = code.apply('add', low, code.apply('and', values, mask));
    const carried = code.apply(
      'add',
      code.shift('shiftRight', values, LOW_BITS),
      code.shift('shiftRight', total, LOW_BITS),
    );
    code.assign(low, code.apply('and', total, mask));
    code.assign(high, code.apply('add', high, carried));
  });
  code.store(low, partials);
  code.store(high, partials, 4 * MOST_LANES);
}

export function foldPartials(
  reducer: Reducer,
  partials: ArrayLike<number>,
  vectorBytes: VectorBytes,
): number {
  let result = reducer === 'sum' ? 0 : partials[0];
  for (let row = 0; row < partials.length; row += 2 * MOST_LANES) {
    for (let at = row; at < row + vectorBytes / 4; at++) {
      if (reducer === 'sum') result += partials[at] + partials[at + MOST_LANES] * 2 ** LOW_BITS;
      else if (partials[at] < result === (reducer === 'min')) result = partials[at];
    }
  }
  return result;
}
