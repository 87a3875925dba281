import { inputError, parseJson, type Source, type Target } from '@stripline/core/sdk';
import { readContent, writePieces } from '@stripline/plugin-layout/geometry';
import { type ConflictGraph, graphKind } from '../kinds/conflict-graph.ts';
import type { Phases } from '../kinds/phases.ts';

export async function readGraph(source: Source): Promise<ConflictGraph> {
  const graph = parseJson(source.name, await readContent(source));
  const fault = graphKind.findFault(graph);
  if (fault === undefined) return graph as ConflictGraph;
  const hint = 'A graph is {"nodes":2,"edges":[{"u":0,"v":1,"kind":"conflict","weight":3}]}.';
  throw inputError('file-damaged', `${source.name}: ${fault}.`, hint);
}

function* graphText({ nodes, edges }: ConflictGraph): Generator<string> {
  yield `{"nodes":${nodes},"edges":[`;
  for (const [at, edge] of edges.entries()) yield `${at > 0 ? ',' : ''}\n${JSON.stringify(edge)}`;
  yield ']}\n';
}

export function writeGraph(graph: ConflictGraph, target: Target): Promise<void> {
  return writePieces(graphText(graph), target);
}

export function writePhases({ phases, removed }: Phases, target: Target): Promise<void> {
  return writePieces([JSON.stringify({ phases, removed }), '\n'], target);
}
