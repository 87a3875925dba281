import {
  applyPasses,
  commonPasses,
  expandArithmetic,
  type ExtremeCosts,
  type Graph,
  simplify,
} from '@stripline/core/passes';
import { expandToTaps } from './expand-to-taps.ts';
import { scanColumns } from './running-columns.ts';
import { skipZeroRows } from './skip-zero-rows.ts';

export const COSTS: ExtremeCosts = { pass: 2, frame: 1, runningColumn: 12 };

/** Leaves pointwise arithmetic, single taps, resampling, and any columns that `costs` keep whole. */
export function lowerToTaps(graph: Graph, costs: ExtremeCosts): Graph {
  return applyPasses(graph, [
    ...commonPasses(costs),
    skipZeroRows,
    expandArithmetic('bitLength', 'shiftLeft', 'shiftRight'),
    expandToTaps(costs),
    simplify,
  ]);
}

export function lower(graph: Graph): Graph {
  return scanColumns(lowerToTaps(graph, COSTS));
}
