// Between a graph as users give and get it, and as the solver holds it.

import { FIXED, SignedGraph } from '../graph/signed-graph.ts';
import type { ConflictGraph } from '../kinds/conflict-graph.ts';

export function signedGraphOf({ nodes, edges }: ConflictGraph): SignedGraph {
  const graph = new SignedGraph(nodes);
  for (const { u, v, kind, weight } of edges) {
    graph.add(u, v, Number(kind === 'feature'), weight ?? (kind === 'feature' ? FIXED : 1));
  }
  return graph;
}

export function conflictGraphOf({ nodes, ends, differs, weights }: SignedGraph): ConflictGraph {
  const edges = weights.map((weight, edge) => ({
    u: ends[2 * edge],
    v: ends[2 * edge + 1],
    kind: differs[edge] ? ('feature' as const) : ('conflict' as const),
    ...(weight !== FIXED && { weight }),
  }));
  return { nodes, edges };
}
