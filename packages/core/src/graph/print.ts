import { lookUp } from '../collections.ts';
import { type Graph, labelOf, type Node, reachOf } from './node.ts';
import { nodesOf } from './traverse.ts';

function detailOf(node: Node): string {
  if (node.kind === 'input') return `${node.image}.${node.channel}`;
  if (node.kind === 'coordinate') return node.axis;
  if (node.kind !== 'window') return '';
  const single = node.taps.length === 1;
  const { dx, dy } = single ? node.taps[0] : reachOf(node.taps);
  return `${single ? '' : `${node.taps.length} taps within `}(${dx}, ${dy}) ${node.border}`;
}

/** A graph as text, a node to a line, for reading between passes. */
export function printGraph(graph: Graph): string {
  const nodes = nodesOf(graph).filter((node) => node.kind !== 'constant');
  const numbers = new Map(nodes.map((node, index) => [node, index]));
  const nameOf = (node: Node): string =>
    node.kind === 'constant' ? String(node.value) : `%${lookUp(numbers, node)}`;
  const lines = nodes.map((node) => {
    const words = [labelOf(node), ...node.operands.map(nameOf), detailOf(node)].filter(Boolean);
    return `${nameOf(node)} = ${words.join(' ')} [${node.range.min}, ${node.range.max}]`;
  });
  return [
    ...lines,
    ...graph.outputs.map(({ planes, type }) => `output ${type} ${planes.map(nameOf).join(' ')}`),
    ...graph.reductions.map(({ reducer, source }) => `reduce ${reducer} ${nameOf(source)}`),
  ].join('\n');
}
