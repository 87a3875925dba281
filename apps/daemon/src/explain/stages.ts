import {
  applyPasses,
  cancelPowersOfTwo,
  type Graph,
  labelOf,
  narrowestType,
  type Node,
  nodesOf,
  reachOf,
  rootsOf,
  signedBits,
  simplify,
} from '@stripline/core/passes';
import { lookUp } from '@stripline/core/sdk';
import type { StageSummary } from '../service/contract.ts';

function describe(node: Node, nameOf: (operand: Node) => string): string {
  const operands = node.operands.map(nameOf).join(', ');
  switch (node.kind) {
    case 'input':
      return `input ${node.image}, channel ${node.channel}`;
    case 'coordinate':
      return `coordinate ${node.axis}`;
    case 'scalar':
      return 'a scalar from an earlier pass';
    case 'pointwise':
      return `${node.operator}(${operands})`;
    case 'real':
      return `real ${node.operator}(${operands || node.value})`;
    case 'window': {
      if (node.taps.length === 1 && node.taps[0].weight === 1) {
        return `at(${operands}, ${node.taps[0].dx}, ${node.taps[0].dy})`;
      }
      const { dx, dy } = reachOf(node.taps);
      return `${node.reducer}(${operands}), ${node.taps.length} taps in ${2 * dx + 1}x${2 * dy + 1}`;
    }
    default:
      return `${node.kind}(${operands})`;
  }
}

/** A graph's stages as its author wrote them, less the steps and powers of two that cancel. */
export function summariseStages(written: Graph): StageSummary[] {
  const graph = applyPasses(written, [simplify, cancelPowersOfTwo, simplify]);
  const roots = new Set(rootsOf(graph));
  const nodes = nodesOf(graph).filter((node) => node.kind !== 'constant' || roots.has(node));
  const numbers = new Map(nodes.map((node, index) => [node, index]));
  const nameOf = (node: Node): string =>
    node.kind === 'constant' ? String(node.value) : `%${lookUp(numbers, node)}`;
  return nodes.map((node, id) => ({
    id,
    name: labelOf(node),
    kind: node.kind,
    computes: describe(node, nameOf),
    operands: [...new Set(node.operands)].flatMap((operand) => numbers.get(operand) ?? []),
    ...node.size,
    range: [node.range.min, node.range.max],
    bits: signedBits(node.range),
    type: narrowestType(node.range),
    isResult: roots.has(node),
  }));
}
