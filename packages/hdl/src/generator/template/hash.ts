import { createHash } from 'node:crypto';
import type { Approximation } from '@stripline/core';
import { hasRealStages, type Node, nodesOf, parametersOf } from '@stripline/core/passes';
import { lookUp } from '@stripline/core/sdk';
import type { Template } from './template.ts';

/** Two words of a handshake hold it, and each is a Verilog integer. */
const HASH_DIGITS = 14;

function digest(value: unknown): string {
  return createHash('sha256').update(JSON.stringify(value)).digest('hex');
}

/** Stands for what a core computes. Names, the frame's size and the schedule play no part. */
export function hashOf({ graph, ports }: Template, { format, memo }: Approximation): string {
  const hashes = new Map<Node, string>();
  const hashesOf = (nodes: readonly Node[]): string[] => nodes.map((node) => lookUp(hashes, node));
  for (const node of nodesOf(graph)) {
    const own = node.kind === 'scalar' ? [ports.get(node.figure), node.range] : parametersOf(node);
    const size = node.kind === 'frame' && node.size;
    hashes.set(node, digest([node.kind, own, size, hashesOf(node.operands)]));
  }
  return digest([
    graph.inputs.map(({ type, channels }) => [type, channels]),
    graph.outputs.map(({ type, planes }) => [type, hashesOf(planes)]),
    hasRealStages(graph) && format,
    memo,
  ]).slice(0, HASH_DIGITS);
}
