// Decides which loop computes each node. Pointwise work is fused as late as it can go, so that a
// row reaches memory only where a tap or a change of size needs it whole.

import {
  contains,
  type Graph,
  type Node,
  type NodeOf,
  nodesOf,
  type Offset,
  rootsOf,
  spanning,
} from '@stripline/core/passes';
import { chunksOf, groupBy, lookUp, SAMPLE_TYPES } from '@stripline/core/sdk';

/** Compile time grows faster than function size, in V8 and in C compilers alike. */
const MOST_MEMBERS = 400;

/** Whether a node is only another way of looking at its operand's rows. */
export function isView({ kind }: Node): boolean {
  return kind === 'window' || kind === 'downsample' || kind === 'upsample' || kind === 'frame';
}

/** Whether any loop can have a node's value for the price of a load, or less. */
export function isFree(node: Node, graph: Graph): boolean {
  return node.kind === 'input'
    ? graph.inputs[node.image].channels === 1
    : node.kind !== 'pointwise';
}

/** A view that moves its operand. */
export type Shift = NodeOf<'window' | 'frame'>;

export function offsetOf(view: Shift): Offset {
  return view.kind === 'window' ? view.taps[0] : view;
}

/** How far a view looks past either end of its operand's rows. */
export function marginOf(view: Shift): number {
  const { dx } = offsetOf(view);
  return Math.max(0, -dx, dx + view.size.width - view.operands[0].size.width);
}

/** The node whose rows a view reads. A tap up or down looks through an upsample, at the rows behind it. */
export function sourceOf(view: Node): Node {
  const [operand] = view.operands;
  return looksThrough(view) ? operand.operands[0] : operand;
}

export function looksThrough(view: Node): boolean {
  const isVertical = view.kind === 'window' && view.taps[0].dx === 0 && view.border !== 'skip';
  return isVertical && view.operands[0].kind === 'upsample';
}

/** Whether a view can look straight at the caller's image, whose rows have no margins. */
export function readsDirectly(view: Node, graph: Graph): boolean {
  const [source] = view.operands;
  if (source.kind !== 'input' || !isFree(source, graph)) return false;
  if (view.kind !== 'window' && view.kind !== 'frame') return false;
  const limits = SAMPLE_TYPES[graph.inputs[source.image].type];
  return (
    offsetOf(view).dx === 0 && marginOf(view) === 0 && contains(limits, spanning(view.outside))
  );
}

/** The nodes of each loop. A free node appears only where it is copied into a row buffer. */
export interface Group {
  readonly nodes: Node[];
  /** How many loops lie between this one and the outputs. */
  readonly depth: number;
}

export function assignLoops(graph: Graph): Group[] {
  const nodes = nodesOf(graph);
  const depths = new Map(rootsOf(graph).map((root) => [root, 0]));
  const viewed = new Set(graph.reductions.map(({ source }) => source));
  for (const node of nodes.toReversed()) {
    const depth = lookUp(depths, node) + Number(isView(node));
    for (const operand of node.operands) {
      depths.set(operand, Math.max(depths.get(operand) ?? 0, depth));
    }
    if (isView(node) && !readsDirectly(node, graph)) viewed.add(sourceOf(node));
  }
  const housed = nodes.filter((node) => viewed.has(node) || !isFree(node, graph));
  const keyOf = (node: Node): string =>
    `${lookUp(depths, node)} ${node.size.width} ${node.size.height}`;
  return [...groupBy(housed, keyOf).values()]
    .flatMap((group) => chunksOf(group, MOST_MEMBERS))
    .map((group) => ({ nodes: group, depth: lookUp(depths, group[0]) }))
    .toSorted((a, b) => b.depth - a.depth);
}
