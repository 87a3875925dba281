// From a reduced graph to values: one for each node and lane.

import {
  type Figure,
  type Graph,
  type GraphOutput,
  inOrder,
  type Node,
  type NodeOf,
  OPERATORS,
  rootsOf,
  spanning,
} from '@stripline/core/passes';
import { type ImageShape, lookUp, remember, SAMPLE_TYPES, sumOf, times } from '@stripline/core/sdk';
import { leastFrameFor } from '../template/heights.ts';
import { choicesAcross, choicesDown, type Target } from './borders.ts';
import type { Raster } from './raster.ts';
import { type Action, type Flag, type Read, type Value, type Word, wordFor } from './value.ts';

/** What the rest of a circuit needs to know of its memoized stage. */
export interface MemoSocket {
  readonly latency: number;
  readonly results: readonly Word[];
}

export interface LoweringRequest {
  readonly graph: Graph;
  readonly raster: Raster;
  readonly ports: ReadonlyMap<Figure, string>;
  /** With it, the graph is the `outer` of a `MemoCut`. */
  readonly memo?: MemoSocket;
  /** Packs each plane into its own width, and not into its sample type's. */
  readonly packing?: { readonly input: Word };
}

export interface Lowered {
  /** Operands first. The last is the output. */
  readonly values: readonly Value[];
  /** A reflection needs a frame that is taller than its reach. */
  readonly leastRows: number;
}

export function sampleBits({ type }: Pick<ImageShape, 'type'>): number {
  return 8 * SAMPLE_TYPES[type].bytes;
}

/** The bits of one pixel of each image, side by side. */
export function pixelBits(shapes: readonly Pick<ImageShape, 'type' | 'channels'>[]): number {
  return shapes.reduce((bits, shape) => bits + shape.channels * sampleBits(shape), 0);
}

/** Each node goes by the name of the nearest named stage that it feeds. */
function stagesOf(nodes: readonly Node[]): Map<Node, string | undefined> {
  const stages = new Map<Node, string | undefined>();
  for (const node of nodes.toReversed()) {
    const stage = node.name ?? stages.get(node);
    stages.set(node, stage);
    for (const operand of node.operands) stages.set(operand, stage ?? stages.get(operand));
  }
  return stages;
}

const later = (read: Read, steps: number): Read =>
  read.value.isSteady ? read : { ...read, ahead: read.ahead + steps };

class Lowering {
  readonly values: Value[] = [];
  leastRows = 1;
  readonly #request: LoweringRequest;
  readonly #stages: Map<Node, string | undefined>;
  readonly #reads = new Map<Node, Read[]>();
  readonly #constants = new Map<number, Read>();
  #memo: Read | undefined;

  constructor(request: LoweringRequest) {
    const { graph, raster, memo } = request;
    this.#request = request;
    const outputs = memo ? graph.outputs.slice(0, -1) : graph.outputs;
    const nodes = inOrder([...(memo ? this.#pixels : []), ...rootsOf(graph)]);
    this.#stages = stagesOf(nodes);
    for (const node of nodes) {
      this.#reads.set(
        node,
        times(raster.lanes, (lane) => this.#lower(node, lane)),
      );
    }
    this.#addOutput(outputs);
  }

  get #pixels(): readonly Node[] {
    return this.#request.graph.outputs.at(-1)?.planes ?? [];
  }

  #read(node: Node, lane: number): Read {
    return lookUp(this.#reads, node)[lane];
  }

  #add(action: Action, word: Word, reads: readonly Read[], node?: Node): Read {
    const isSetUp = action.kind === 'pointwise' && action.operator !== 'mul';
    const value: Value = {
      ...action,
      ...word,
      reads,
      stage: node && this.#stages.get(node),
      stride: node ? this.#request.raster.latticeOf(node).stride : 1,
      isSteady:
        ['constant', 'setting'].includes(action.kind) ||
        (isSetUp && reads.every((read) => read.value.isSteady)),
    };
    this.values.push(value);
    return { value, ahead: 0, shift: 0 };
  }

  #constant(constant: number): Read {
    return remember(this.#constants, constant, () =>
      this.#add({ kind: 'constant', constant }, wordFor(spanning(constant)), []),
    );
  }

  #lower(node: Node, lane: number): Read {
    const reads = node.operands.map((operand) => this.#read(operand, lane));
    const add = (action: Action): Read => this.#add(action, wordFor(node.range), reads, node);
    switch (node.kind) {
      case 'input':
        return this.#input(node, lane);
      case 'constant':
        return this.#constant(node.value);
      case 'scalar':
        return add({ kind: 'setting', port: lookUp(this.#request.ports, node.figure) });
      case 'coordinate':
        return add({ kind: 'coordinate', axis: node.axis === 'x' ? 'column' : 'row', lane });
      case 'real':
        return add({ kind: 'real', operator: node.operator, power: node.value });
      case 'pointwise':
        if (node.operator !== 'shiftLeft') {
          return this.#fold(node, reads) ?? add({ kind: 'pointwise', operator: node.operator });
        }
        return { ...reads[0], shift: reads[0].shift + node.operands[1].range.min };
      case 'window':
        return this.#tap(node, lane);
      case 'upsample': {
        const every = this.#request.raster.latticeOf(node).stride * 2;
        const flags = (['column', 'row'] as const).map((axis) => ({ axis, every }));
        return this.#choose(node, [flags], [reads[0], this.#constant(0)]);
      }
      case 'downsample':
      case 'frame':
        return reads[0];
    }
  }

  /** A tap that only ever sees the border is a constant, which may leave its reader nothing to do. */
  #fold({ operator, operands }: NodeOf<'pointwise'>, reads: readonly Read[]): Read | undefined {
    const ranges = reads.map(({ value, shift }, side) =>
      value.kind === 'constant' ? spanning(value.constant * 2 ** shift) : operands[side].range,
    );
    const [a, b = a, c = a] = ranges;
    const { min, max } = OPERATORS[operator].range(a, b, c);
    if (min === max) return this.#constant(min);
    if ((operator !== 'min' && operator !== 'max') || (a.max > b.min && b.max > a.min)) {
      return undefined;
    }
    return reads[Number(a.max <= b.min === (operator === 'max'))];
  }

  #input(node: NodeOf<'input'>, lane: number): Read {
    const { graph, memo, packing } = this.#request;
    if (memo && node.image === graph.inputs.length) return this.#result(node, lane, memo);
    const bits = packing?.input.bits ?? sampleBits(graph.inputs[node.image]);
    const before = lane * pixelBits(graph.inputs) + pixelBits(graph.inputs.slice(0, node.image));
    return this.#add(
      { kind: 'input', low: before + node.channel * bits },
      wordFor(node.range),
      [],
      node,
    );
  }

  #result(node: NodeOf<'input'>, lane: number, { latency, results }: MemoSocket): Read {
    const bitsOf = (words: readonly Word[]): number => words.reduce((sum, it) => sum + it.bits, 0);
    const window = (side: number, early: number): Read[] =>
      this.#pixels.map((pixel) => later(this.#read(pixel, side), early));
    this.#memo ??= this.#add(
      { kind: 'memo', latency },
      { bits: 2 * bitsOf(results), isSigned: false },
      [...window(0, 0), ...window(1, 0), ...window(1, 1), ...window(1, 2)],
    );
    const low = lane * bitsOf(results) + bitsOf(results.slice(0, node.channel));
    return this.#add({ kind: 'field', low }, results[node.channel], [this.#memo], node);
  }

  #tap(node: NodeOf<'window'>, lane: number): Read {
    const { raster } = this.#request;
    const { lanes, columns } = raster;
    const [[source], [{ dx, dy }]] = [node.operands, node.taps];
    const lattice = raster.latticeOf(node);
    const { cases, otherwise } =
      dy === 0
        ? choicesAcross(lattice, dx, node.border, [lanes, lane])
        : choicesDown(lattice, dy, node.border);
    if (lattice.formula && node.border === 'reflect101') {
      this.leastRows = Math.max(this.leastRows, leastFrameFor(lattice.formula, Math.abs(dy) + 1));
    }
    const readAt = (target: Target): Read => {
      if (target === 'outside') return this.#constant(node.outside);
      if (dy !== 0) return later(this.#read(source, lane), target * lattice.stride * columns);
      const steps = Math.floor((lane + target) / lanes);
      return later(this.#read(source, lane + target - steps * lanes), steps * lattice.stride);
    };
    return this.#choose(
      node,
      cases.map(({ flag }) => [flag]),
      [...cases.map(({ target }) => readAt(target)), readAt(otherwise)],
    );
  }

  #choose(node: Node, cases: readonly Flag[][], reads: readonly Read[]): Read {
    if (cases.length === 0) return reads[0];
    return this.#add({ kind: 'choice', cases }, wordFor(node.range), reads, node);
  }

  #addOutput(outputs: readonly GraphOutput[]): void {
    const { raster, packing } = this.#request;
    const fields = times(raster.lanes, (lane) =>
      outputs.flatMap((output) =>
        output.planes.map((plane) => ({
          read: this.#read(plane, lane),
          bits: packing ? wordFor(plane.range).bits : sampleBits(output),
        })),
      ),
    ).flat();
    const widths = fields.map(({ bits }) => bits);
    this.#add(
      { kind: 'output', widths },
      { bits: sumOf(widths), isSigned: false },
      fields.map(({ read }) => read),
    );
  }
}

/** Lanes past the end of a short row, and taps that only see outside, leave values unread. */
function withoutUnread(values: readonly Value[]): Value[] {
  const needed = new Set(values.slice(-1));
  for (const value of values.toReversed()) {
    if (needed.has(value)) for (const read of value.reads) needed.add(read.value);
  }
  return values.filter((value) => needed.has(value));
}

export function lower(request: LoweringRequest): Lowered {
  const { values, leastRows } = new Lowering(request);
  return { values: withoutUnread(values), leastRows };
}
