import type { SignedGraph } from '../graph/signed-graph.ts';
import type { Solution } from './plane.ts';
import { solve } from './solve.ts';

/** Matches odd faces by flooding the dual graph, so that each meets only those near it. */
export function solveSparsely(graph: SignedGraph): Solution {
  return solve(graph, 'sparse');
}
