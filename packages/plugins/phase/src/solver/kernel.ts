import { defineKernel, type OperationContext } from '@stripline/core/sdk';
import type { SignedGraph } from '../graph/signed-graph.ts';
import { solveSparsely } from './cpu.ts';
import type { Solution } from './plane.ts';
import { solvePlainly } from './reference.ts';

const matching = defineKernel<SignedGraph, Solution>({
  name: 'phase matching',
  reference: solvePlainly,
  cpu: async (graph) => solveSparsely(graph),
  // Equally cheap phases may differ, so the forms are compared by the optimum that each found.
  agrees: (actual, expected) =>
    actual.lowerBound === expected.lowerBound && actual.isPlanar === expected.isPlanar,
});

export function assignPhases(graph: SignedGraph, context: OperationContext): Promise<Solution> {
  return context.hostKernel(matching, graph);
}
