import {
  build,
  type ExtremeCosts,
  isRunningColumn,
  type Pass,
  type Node,
  type NodeOf,
  rewrite,
  type Tap,
} from '@stripline/core/passes';
import { foldTree, groupBy } from '@stripline/core/sdk';

const { pointwise } = build;

interface Term {
  readonly node: Node;
  readonly negative: boolean;
}

/** Adds up signed terms. If all are negative, the result is a negative term. */
function addTerms(terms: readonly Term[]): Term {
  const [plus, minus] = [false, true].map((sign) => {
    const nodes = terms.filter(({ negative }) => negative === sign).map(({ node }) => node);
    return nodes.length > 0 ? foldTree(nodes, (a, b) => pointwise('add', a, b)) : undefined;
  });
  const node = plus && minus ? pointwise('sub', plus, minus) : ((plus ?? minus) as Node);
  return { node, negative: !plus };
}

/** Taps of one magnitude share a multiplication. */
function weightedSum(taps: readonly Tap[], read: (tap: Tap) => Node): Node {
  const groups = [...groupBy(taps, ({ weight }) => Math.abs(weight))].map(([weight, group]) => {
    const sum = addTerms(group.map((tap) => ({ node: read(tap), negative: tap.weight < 0 })));
    return { ...sum, node: pointwise('mul', sum.node, weight) };
  });
  const { node, negative } = addTerms(groups);
  return negative ? pointwise('sub', 0, node) : node;
}

function expand({ operands, taps, reducer, border, outside }: NodeOf<'window'>): Node {
  const read = (tap: Tap): Node => build.tap(operands[0], tap, border, outside);
  if (reducer !== 'min' && reducer !== 'max') return weightedSum(taps, read);
  return foldTree(taps.map(read), (a, b) => pointwise(reducer, a, b));
}

/** Writes each window as arithmetic on single taps, which are plain loads. */
export function expandWindows(costs: ExtremeCosts): Pass {
  return (graph) =>
    rewrite(graph, (node) =>
      node.kind === 'window' && !isRunningColumn(node, costs) ? expand(node) : undefined,
    );
}
