import { defineKind } from '@stripline/core/sdk';

/** A feature edge asks for different phases, and a conflict edge for equal ones. */
export interface ConflictEdge {
  readonly u: number;
  readonly v: number;
  readonly kind: 'feature' | 'conflict';
  /** The cost of removing it. Without one, a conflict edge costs 1 and a feature edge is fixed. */
  readonly weight?: number;
}

export interface ConflictGraph {
  readonly nodes: number;
  readonly edges: readonly ConflictEdge[];
}

const MOST_NODES = 50_000_000;
/** The matching adds weights and halves them, and all of that must stay exact. */
const MOST_TOTAL_WEIGHT = 2 ** 50;

const isWhole = (value: unknown, end: number): boolean =>
  Number.isInteger(value) && Number(value) >= 0 && Number(value) < end;

function findEdgeFault(edge: unknown, nodes: number): string | undefined {
  const { u, v, kind, weight = 0 } = Object(edge) as Record<string, unknown>;
  if (!isWhole(u, nodes) || !isWhole(v, nodes)) return `"u" and "v" from 0 to ${nodes - 1}`;
  if (kind !== 'feature' && kind !== 'conflict') return 'a "kind" of "feature" or "conflict"';
  return isWhole(weight, Infinity) ? undefined : 'a "weight" that is a whole number from 0';
}

export const graphKind = defineKind<ConflictGraph>({
  name: 'conflict graph',
  findFault(value) {
    const { nodes, edges } = Object(value) as ConflictGraph;
    if (!isWhole(nodes, MOST_NODES + 1)) return `"nodes" must be a count, up to ${MOST_NODES}`;
    if (!Array.isArray(edges as unknown)) return '"edges" must be a list';
    const bad = edges.findIndex((edge) => findEdgeFault(edge, nodes));
    if (bad >= 0) return `edge ${bad} must have ${findEdgeFault(edges[bad], nodes)}`;
    const total = edges.reduce((sum, { weight = 1 }) => sum + weight, 0);
    return total <= MOST_TOTAL_WEIGHT ? undefined : 'the weights must add up to 2^50 at most';
  },
});
