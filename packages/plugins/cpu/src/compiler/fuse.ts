import {
  type Border,
  contains,
  type Figure,
  type Graph,
  type GraphOutput,
  narrowestType,
  type Node,
  type NodeOf,
  nodesOf,
  shapeOfOutput,
  spanning,
  union,
} from '@stripline/core/passes';
import {
  type ImageShape,
  lookUp,
  remember,
  SAMPLE_TYPES,
  sameSize,
  type Size,
} from '@stripline/core/sdk';
import { assignLoops, isFree, isView, readsDirectly } from './assign-loops.ts';
import {
  type External,
  type Loop,
  MOST_LANES,
  type Plan,
  type Read,
  type RowBuffer,
  type RowSource,
} from './plan.ts';
import { EVEN_ROWS, type RowMap, SAME_ROW, shiftedRows, SPREAD_ROWS } from './row-maps.ts';

/** What a reader needs of a row buffer. */
type Layout = Pick<RowBuffer, 'spread' | 'border' | 'outside' | 'margin'>;

const PLAIN: Layout = { spread: false, border: 'replicate', outside: 0, margin: 0 };

function emptyLoop(size: Size): Loop {
  return { size, members: [], reads: new Map(), sources: [], writes: [] };
}

/** Taps on one row of one store share a pointer. */
function sourceIn({ sources }: Loop, store: RowSource['store'], rows: RowMap): RowSource {
  const known = sources.find((each) => each.store === store && each.rows.key === rows.key);
  return known ?? sources[sources.push({ store, rows }) - 1];
}

/** A buffer serves any reader that needs no margin, or a margin of its own kind. */
function serves(buffer: RowBuffer, wanted: Layout): boolean {
  if (!contains(SAMPLE_TYPES[buffer.type], spanning(wanted.outside))) return false;
  const fillOf = ({ border, outside }: Layout): Border | number =>
    border === 'zero' || border === 'skip' ? outside : border;
  const sameFill = wanted.margin === 0 || fillOf(buffer) === fillOf(wanted);
  return buffer.spread === wanted.spread && sameFill;
}

/** Joins loops up with the rows that they read and write. */
class Wiring {
  readonly externals: ImageShape[] = [];
  readonly scalars = new Set<Figure>();
  readonly loops: Loop[] = [];
  readonly #graph: Graph;
  readonly #homes = new Map<Node, Loop>();
  readonly #lastLoops = new Set<Loop>();
  readonly #buffers = new Map<Node, RowBuffer[]>();
  readonly #inputs: External[];

  constructor(graph: Graph) {
    this.#graph = graph;
    this.#inputs = graph.inputs.map((shape) => this.#external(shape));
    for (const { nodes, depth } of assignLoops(graph)) {
      const loop = emptyLoop(nodes[0].size);
      this.loops.push(loop);
      if (depth === 0) this.#lastLoops.add(loop);
      for (const node of nodes) this.#homes.set(node, loop);
    }
    // Buffers with margins come first, so that readers which need none can share them.
    for (const node of nodesOf(graph)) {
      if (node.kind === 'window' && node.taps[0].dx !== 0) this.#storeBehindTap(node);
    }
    for (const [node, loop] of this.#homes) this.#house(node, loop);
  }

  addOutput(output: GraphOutput): void {
    const { size } = output.planes[0];
    let loop = [...this.#lastLoops].findLast((each) => sameSize(each.size, size));
    if (!loop) {
      loop = emptyLoop(size);
      this.loops.push(loop);
      this.#lastLoops.add(loop);
    }
    for (const plane of output.planes) this.#provide(plane, loop);
    loop.writes.push({ store: this.#external(shapeOfOutput(output)), planes: output.planes });
  }

  addReduction({ reducer, source }: Graph['reductions'][number]): void {
    const border = reducer === 'sum' ? 'zero' : 'replicate';
    const store = this.#buffer(source, { ...PLAIN, border, margin: MOST_LANES });
    const partials = { width: 2 * MOST_LANES, height: source.size.height, channels: 1 };
    this.loops.push({
      ...emptyLoop(source.size),
      reducer,
      sources: [{ store, rows: SAME_ROW }],
      writes: [{ store: this.#external({ ...partials, type: 's32' }), planes: [] }],
    });
  }

  #external(shape: ImageShape): External {
    const index = this.externals.push(shape) - 1;
    return { kind: 'external', index, type: shape.type, channels: shape.channels };
  }

  #house(node: Node, loop: Loop): void {
    if (isFree(node, this.#graph)) return this.#provide(node, loop);
    for (const operand of node.operands) this.#provide(operand, loop);
    if (node.kind === 'input') loop.reads.set(node, this.#readInput(node, loop));
    else loop.members.push(node);
  }

  /** Makes a node's value available in a loop. */
  #provide(node: Node, loop: Loop): void {
    if (node.kind === 'scalar') this.scalars.add(node.figure);
    if (!isFree(node, this.#graph)) {
      if (this.#homes.get(node) === loop) return;
      const source = sourceIn(loop, this.#buffer(node, PLAIN), SAME_ROW);
      loop.reads.set(node, { source, stride: 1, offset: 0 });
    } else if (node.kind === 'input') {
      loop.reads.set(node, this.#readInput(node, loop));
    } else if (isView(node)) {
      loop.reads.set(node, this.#readView(node, loop));
    }
  }

  #readInput({ image, channel }: NodeOf<'input'>, loop: Loop): Read {
    const store = this.#inputs[image];
    return { source: sourceIn(loop, store, SAME_ROW), stride: store.channels, offset: channel };
  }

  #readView(view: Node, loop: Loop): Read {
    if (view.kind === 'window') return this.#readTap(view, loop);
    const store = this.#storeBehind(view, { ...PLAIN, spread: view.kind === 'upsample' });
    const rows =
      view.kind === 'downsample' ? EVEN_ROWS : view.kind === 'upsample' ? SPREAD_ROWS : SAME_ROW;
    return { source: sourceIn(loop, store, rows), stride: rows === EVEN_ROWS ? 2 : 1, offset: 0 };
  }

  #readTap(view: NodeOf<'window'>, loop: Loop): Read {
    const [{ dx, dy }] = view.taps;
    const rows = dy === 0 ? SAME_ROW : shiftedRows(dy, view);
    return { source: sourceIn(loop, this.#storeBehindTap(view), rows), stride: 1, offset: dx };
  }

  #storeBehindTap(view: NodeOf<'window'>): External | RowBuffer {
    const { border, outside, taps } = view;
    return this.#storeBehind(view, {
      spread: false,
      border,
      outside,
      margin: Math.abs(taps[0].dx),
    });
  }

  #storeBehind(view: Node, layout: Layout): External | RowBuffer {
    const [node] = view.operands;
    const isDirect = node.kind === 'input' && readsDirectly(view, this.#graph);
    return isDirect ? this.#inputs[node.image] : this.#buffer(node, layout);
  }

  #buffer(node: Node, wanted: Layout): RowBuffer {
    const buffers = remember(this.#buffers, node, (): RowBuffer[] => []);
    const shared = buffers.find((buffer) => serves(buffer, wanted));
    if (shared) {
      shared.margin = Math.max(shared.margin, wanted.margin);
      return shared;
    }
    const type = narrowestType(union(node.range, spanning(wanted.outside)));
    const buffer: RowBuffer = { kind: 'buffer', node, type, ...wanted };
    buffers.push(buffer);
    lookUp(this.#homes, node).writes.push({ store: buffer, planes: [node] });
    return buffer;
  }
}

/** Plans a lowered graph. */
export function fuse(graph: Graph): Plan {
  const wiring = new Wiring(graph);
  for (const output of graph.outputs) wiring.addOutput(output);
  for (const reduction of graph.reductions) wiring.addReduction(reduction);
  const { externals, scalars, loops } = wiring;
  return { externals, inputCount: graph.inputs.length, scalars: [...scalars], loops };
}
