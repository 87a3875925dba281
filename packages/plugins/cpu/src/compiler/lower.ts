import {
  applyPasses,
  COMMON_PASSES,
  expandArithmetic,
  type Graph,
  type Pass,
  simplify,
} from '@stripline/core/passes';
import { expandWindows } from './expand-windows.ts';

const PASSES: readonly Pass[] = [
  ...COMMON_PASSES,
  expandArithmetic('bitLength', 'shiftLeft', 'shiftRight'),
  expandWindows,
  simplify,
];

/** Leaves a graph of pointwise arithmetic, single taps and resampling. */
export function lower(graph: Graph): Graph {
  return applyPasses(graph, PASSES);
}
