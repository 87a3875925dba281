import type { SignedGraph } from '../graph/signed-graph.ts';
import type { Solution } from './plane.ts';
import { solve } from './solve.ts';

/** Matches odd faces by the distances between all pairs of them. */
export function solvePlainly(graph: SignedGraph): Solution {
  return solve(graph, 'dense');
}
