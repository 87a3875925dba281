import {
  type Border,
  build,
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
import {
  assignLoops,
  isFree,
  isView,
  looksThrough,
  marginOf,
  offsetOf,
  readsDirectly,
  type Shift,
} from './assign-loops.ts';
import {
  type External,
  type Loop,
  MOST_LANES,
  type Plan,
  type Read,
  type RowBuffer,
  type RowSource,
} from './plan.ts';
import { EVEN_ROWS, type RowMap, SAME_ROW, shiftedRows, spreadRows } from './row-maps.ts';
import { type Scan, scanOf } from './running-columns.ts';

/** What a reader needs of a row buffer. */
type Layout = Pick<RowBuffer, 'spread' | 'border' | 'outside' | 'margin'>;

const PLAIN: Layout = { spread: false, border: 'replicate', outside: 0, margin: 0 };

function emptyLoop(size: Size): Loop {
  return { size, members: [], reads: new Map(), sources: [], writes: [] };
}

function borderOf(view: Shift): Border {
  return view.kind === 'window' ? view.border : 'skip';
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
  readonly #scans = new Map<Node, RowBuffer>();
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
      if ((node.kind === 'window' || node.kind === 'frame') && marginOf(node) > 0) {
        this.#storeBehind(node);
      }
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
    if (view.kind === 'upsample') return this.#readUpsampled(view, SAME_ROW, loop);
    if (view.kind === 'window' || view.kind === 'frame') return this.#readShifted(view, loop);
    return {
      source: sourceIn(loop, this.#buffer(view.operands[0], PLAIN), EVEN_ROWS),
      stride: 2,
      offset: 0,
    };
  }

  #readUpsampled({ operands: [node], size }: Node, rows: RowMap, loop: Loop): Read {
    const store = this.#buffer(node, { ...PLAIN, spread: size.width > node.size.width });
    return {
      source: sourceIn(loop, store, size.height > node.size.height ? spreadRows(rows) : rows),
      stride: 1,
      offset: 0,
    };
  }

  #readShifted(view: Shift, loop: Loop): Read {
    const scan = scanOf(view);
    if (scan) {
      const store = remember(this.#scans, view, () => this.#addScan(view, scan, loop));
      return { source: sourceIn(loop, store, scan.taken), stride: 1, offset: 0 };
    }
    const { dx, dy } = offsetOf(view);
    const { height } = view.operands[0].size;
    const rows =
      dy === 0 && view.size.height <= height
        ? SAME_ROW
        : shiftedRows(dy, height, borderOf(view), view.outside);
    if (looksThrough(view)) return this.#readUpsampled(view.operands[0], rows, loop);
    return { source: sourceIn(loop, this.#storeBehind(view), rows), stride: 1, offset: dx };
  }

  /** A loop that combines each row of a view's operand with its own previous row. */
  #addScan(view: Shift, { operator, previous }: Scan, reader: Loop): RowBuffer {
    const [node] = view.operands;
    const scanned = build.pointwise(operator, node, view);
    const buffer: RowBuffer = {
      kind: 'buffer',
      node: scanned,
      type: narrowestType(node.range),
      ...PLAIN,
    };
    const loop = {
      ...emptyLoop(node.size),
      members: [scanned],
      writes: [{ store: buffer, planes: [scanned] }],
    };
    loop.reads.set(view, { source: sourceIn(loop, buffer, previous), stride: 1, offset: 0 });
    loop.reads.set(node, {
      source: sourceIn(loop, this.#storeBehind(view), SAME_ROW),
      stride: 1,
      offset: 0,
    });
    this.loops.splice(this.loops.indexOf(reader), 0, loop);
    return buffer;
  }

  #storeBehind(view: Shift): External | RowBuffer {
    const [node] = view.operands;
    if (node.kind === 'input' && readsDirectly(view, this.#graph)) return this.#inputs[node.image];
    return this.#buffer(node, {
      spread: false,
      border: borderOf(view),
      outside: view.outside,
      margin: marginOf(view),
    });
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
