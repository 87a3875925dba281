import { greatestCommonDivisor } from '../arithmetic.ts';
import { foldTree, groupBy, remember } from '../collections.ts';
import { pointwise, tap } from '../graph/build.ts';
import type { Graph, Node, NodeOf, Tap } from '../graph/node.ts';
import { rewrite } from './rewrite.ts';

/** One addend of a sum. */
export interface Term {
  readonly node: Node;
  readonly weight: number;
}

/** Adds terms whose weights are 1 or -1, in a shallow tree. A lone sign is left to the caller. */
export function addSigned(terms: readonly Term[]): Term {
  return foldTree(terms, (a, b) => {
    if (a.weight === b.weight) return { node: pointwise('add', a.node, b.node), weight: a.weight };
    const [plus, minus] = a.weight > 0 ? [a, b] : [b, a];
    return { node: pointwise('sub', plus.node, minus.node), weight: 1 };
  });
}

/** The term's node, negated if its weight is below zero. */
export function applySign({ node, weight }: Term): Node {
  return weight > 0 ? node : pointwise('sub', 0, node);
}

/** Terms of one magnitude are added first, so that they share a product. */
export function weightedSum(terms: readonly Term[]): Node {
  const products = [...groupBy(terms, ({ weight }) => Math.abs(weight))].map(([factor, group]) => {
    const sum = addSigned(group.map(({ node, weight }) => ({ node, weight: Math.sign(weight) })));
    return { ...sum, node: factor === 1 ? sum.node : pointwise('mul', sum.node, factor) };
  });
  return applySign(addSigned(products));
}

type Move = (source: Node, dx: number, dy: number) => Node;

/** Columns that are multiples of each other are summed once. */
function sumByColumns(source: Node, columns: Map<number, Tap[]>, move: Move): Node {
  const sums = new Map<string, Node>();
  const terms = [...columns].map(([dx, taps]): Term => {
    const keyFor = (factor: number): string =>
      taps.map(({ dy, weight }) => `${dy}:${weight / factor}`).join();
    const common = taps.reduce((so, { weight }) => greatestCommonDivisor(so, weight), 0);
    const isNegated = sums.has(keyFor(-common)) || taps.every(({ weight }) => weight < 0);
    const factor = isNegated ? -common : common;
    const sum = remember(sums, keyFor(factor), () =>
      weightedSum(
        taps.map(({ dy, weight }) => ({ node: move(source, 0, dy), weight: weight / factor })),
      ),
    );
    return { node: move(sum, dx, 0), weight: factor };
  });
  return weightedSum(terms);
}

function expand({ operands: [source], reducer, taps, border, outside }: NodeOf<'window'>): Node {
  const move: Move = (plane, dx, dy) => tap(plane, { dx, dy }, border, outside);
  const columns = groupBy(taps, ({ dx }) => dx);
  if (reducer === 'sum') return sumByColumns(source, columns, move);
  const best = (values: readonly Node[]): Node =>
    foldTree(values, (a, b) => pointwise(reducer === 'min' ? 'min' : 'max', a, b));
  const bestOf = (column: readonly Tap[]): Node =>
    best(column.map(({ dy }) => move(source, 0, dy)));
  return best([...columns].map(([dx, column]) => move(bestOf(column), dx, 0)));
}

/**
 * Writes each window as arithmetic on single taps, each along one axis. Columns come first, so that
 * only the source needs line buffers. Medians must have been expanded.
 */
export function expandWindows(graph: Graph): Graph {
  return rewrite(graph, (node) => (node.kind === 'window' ? expand(node) : undefined));
}
