// One step of a loop covers the same pixels in every type, so a wide value takes several vectors,
// its parts. Each part is emitted when first asked for, which keeps few of them alive at once.

import { constantOf, contains, type Figure, type Node, union } from '@stripline/core/passes';
import { lookUp, remember, SAMPLE_TYPES, type SampleType, times } from '@stripline/core/sdk';
import type { FunctionBuilder, Int, Pointer, Vector } from '@stripline/core/vector';
import type { SlidingRow } from './emit-slides.ts';
import { pickPlane } from './interleave.ts';
import type { Read, RowSource, Write } from './plan.ts';
import { bytesOfType, isComparison, type Selection, typeFor } from './select-lanes.ts';

/** What stays the same along a row. */
export interface RowContext {
  readonly code: FunctionBuilder;
  readonly pointers: ReadonlyMap<Write | RowSource, Pointer>;
  readonly scalars: ReadonlyMap<Figure, Int>;
  readonly selections: ReadonlyMap<Node, Selection>;
  readonly sliding: ReadonlyMap<RowSource['store'], SlidingRow>;
  /** The image's column at which the row starts. */
  readonly left: Int;
  readonly y: Int;
  /** Pixels per step. */
  readonly step: number;
}

/** Where one step of a loop is. */
export interface StepPosition {
  readonly row: RowContext;
  readonly x: Int;
  /** The address of pixel x in a source that has `stride` samples to a pixel. */
  addressIn(source: RowSource, stride: number): Pointer;
}

/** A value is emitted once for each width of lane, so its sign goes by its own range. */
function shortTypeOf({ range }: Node): SampleType {
  return range.max > SAMPLE_TYPES.s16.max ? 'u16' : 's16';
}

export class ValueEmitter {
  readonly #code: FunctionBuilder;
  readonly #reads: ReadonlyMap<Node, Read>;
  readonly #position: StepPosition;
  readonly #emitted = new Map<string, Vector>();

  constructor(reads: ReadonlyMap<Node, Read>, position: StepPosition) {
    this.#code = position.row.code;
    this.#reads = reads;
    this.#position = position;
  }

  /** One part of a node's value, in lanes that are wide enough for it. */
  get(node: Node, type: SampleType, part: number): Vector {
    const bytes = bytesOfType(type);
    const own = bytes === 2 ? shortTypeOf(node) : type;
    const vector = remember(this.#emitted, `${node.id} ${bytes} ${part}`, () =>
      this.#emit(node, own, part),
    );
    return this.#code.reinterpret(type, vector);
  }

  #emit(node: Node, type: SampleType, part: number): Vector {
    const code = this.#code;
    if (node.kind === 'constant') return code.splat(type, node.value);
    if (node.kind === 'scalar') {
      return code.splat(type, lookUp(this.#position.row.scalars, node.figure));
    }
    if (node.kind === 'coordinate') return this.#coordinate(node.axis, type, part);

    const { selections, sliding } = this.#position.row;
    const read = this.#reads.get(node);
    const slid = read && sliding.get(read.source.store);
    const held = slid?.type ?? read?.source.store.type ?? lookUp(selections, node).type;
    if (bytesOfType(held) > bytesOfType(type)) return this.#narrow(node, type, part);
    if (read?.stride === 1 && !slid) return this.#load(read, type, part);
    if (bytesOfType(held) < bytesOfType(type)) {
      const half = type === 's32' && held === 'u8' ? 's16' : held;
      return code.widen(type, this.get(node, half, part >> 1), part % 2 === 0 ? 0 : 1);
    }
    if (slid) return slid.at(read.offset, part);
    return read ? this.#gather(read, part) : this.#compute(lookUp(selections, node), part);
  }

  /** How this loop computes a node. Nothing if the node comes from another loop. */
  #selectionOf(node: Node): Selection | undefined {
    return this.#reads.has(node) ? undefined : this.#position.row.selections.get(node);
  }

  #coordinate(axis: 'x' | 'y', type: SampleType, part: number): Vector {
    const code = this.#code;
    const { row, x } = this.#position;
    const first = code.splat(type, axis === 'x' ? code.scalar('add', row.left, x) : row.y);
    if (axis === 'y') return first;
    return code.apply(
      'add',
      first,
      code.lanes(type, (lane) => part * code.laneCount(type) + lane),
    );
  }

  #load({ source, offset }: Read, type: SampleType, part: number): Vector {
    const stored = source.store.type;
    const sample = part * this.#code.laneCount(type) + offset;
    const loaded = bytesOfType(stored) === bytesOfType(type) ? stored : type;
    return this.#code.load(
      loaded,
      this.#position.addressIn(source, 1),
      sample * bytesOfType(stored),
      stored,
    );
  }

  #gather({ source, stride, offset }: Read, part: number): Vector {
    const code = this.#code;
    const address = this.#position.addressIn(source, stride);
    const row = times(stride, (index) => {
      const at = (part * stride + index) * code.vectorBytes;
      return remember(this.#emitted, `row ${address.id} ${at}`, () =>
        code.load(source.store.type, address, at),
      );
    });
    return pickPlane(code, row, offset);
  }

  /** Narrowing saturates, so a clamp to the narrow type's own limits need not be computed. */
  #narrow(node: Node, type: SampleType, part: number): Vector {
    const source = this.#withoutClamp(node, type);
    const halves = (wide: SampleType, get: (part: number) => Vector, at: number): Vector =>
      this.#code.narrow(wide, get(2 * at), get(2 * at + 1));
    const as = (wide: SampleType) => (at: number) => this.get(source, wide, at);
    if (type !== 'u8') return halves(type, as('s32'), part);
    if (contains(SAMPLE_TYPES.s16, source.range)) return halves(type, as('s16'), part);
    return halves(type, (at) => halves('s16', as('s32'), at), part);
  }

  #withoutClamp(node: Node, type: SampleType): Node {
    const { operator, operands: [inner, limit] = [] } = this.#selectionOf(node) ?? {};
    const bound = operator === 'min' ? SAMPLE_TYPES[type].max : SAMPLE_TYPES[type].min;
    const isClamp = (operator === 'min' || operator === 'max') && constantOf(limit) === bound;
    return isClamp ? this.#withoutClamp(inner, type) : node;
  }

  #compute({ operator, operands, type, shift = 0 }: Selection, part: number): Vector {
    const code = this.#code;
    const operand = (index: number): Vector => this.get(operands[index], type, part);
    switch (operator) {
      case 'select':
        return this.#select(operands, type, part);
      case 'lessThan':
      case 'equals':
        return code.apply('and', code.apply(operator, operand(0), operand(1)), code.splat(type, 1));
      case 'shiftLeft':
      case 'shiftRight':
        return code.shift(
          operator,
          operand(0),
          Math.min(operands[1].range.min, 8 * bytesOfType(type) - 1),
        );
      case 'mul': {
        const bits = Math.log2(constantOf(operands[1]) ?? 0);
        if (Number.isInteger(bits)) return code.shift('shiftLeft', operand(0), bits);
        return code.apply('mul', operand(0), operand(1));
      }
      case 'difference': {
        const [a, b] = [operand(0), operand(1)];
        return code.apply('or', code.apply('subSaturate', a, b), code.apply('subSaturate', b, a));
      }
      case 'divide': {
        const zero = code.splat(type, 0);
        const quotient = code.apply('divide', operand(0), operand(1));
        return code.apply('select', code.apply('equals', operand(1), zero), zero, quotient);
      }
      case 'sqrt':
        return code.apply('sqrt', code.apply('max', operand(0), code.splat(type, 0)));
      case 'bitLength':
        throw new Error('bitLength should have been expanded.');
      default: {
        const result = code.apply(operator, ...operands.map((_, index) => operand(index)));
        return shift > 0 ? code.shift('shiftRight', result, shift) : result;
      }
    }
  }

  /** A comparison is used as the mask that it is, and never becomes 1 or 0. */
  #select([test, a, b]: readonly Node[], type: SampleType, part: number): Vector {
    const code = this.#code;
    const choose = (mask: Vector, set: Node, clear: Node): Vector =>
      code.apply(
        'select',
        code.reinterpret(type, mask),
        this.get(set, type, part),
        this.get(clear, type, part),
      );
    const comparison = this.#selectionOf(test);
    if (!comparison || !isComparison(comparison.operator)) {
      return choose(code.apply('equals', this.get(test, type, part), code.splat(type, 0)), b, a);
    }
    const [left, right] = comparison.operands;
    const lanes = typeFor(union(left.range, right.range), bytesOfType(type));
    return choose(
      code.apply(comparison.operator, this.get(left, lanes, part), this.get(right, lanes, part)),
      a,
      b,
    );
  }
}
