import {
  build,
  type ExtremeCosts,
  isRunningColumn,
  type Node,
  type NodeOf,
  type Pass,
  rewrite,
  type Tap,
  weightedSum,
} from '@stripline/core/passes';
import { foldTree } from '@stripline/core/sdk';

function expand({ operands, taps, reducer, border, outside }: NodeOf<'window'>): Node {
  const read = (tap: Tap): Node => build.tap(operands[0], tap, border, outside);
  if (reducer !== 'min' && reducer !== 'max') {
    return weightedSum(taps.map((tap) => ({ node: read(tap), weight: tap.weight })));
  }
  return foldTree(taps.map(read), (a, b) => build.pointwise(reducer, a, b));
}

/** Writes each window as arithmetic on single taps, which are plain loads. */
export function expandToTaps(costs: ExtremeCosts): Pass {
  return (graph) =>
    rewrite(graph, (node) =>
      node.kind === 'window' && !isRunningColumn(node, costs) ? expand(node) : undefined,
    );
}
