import type { Node, NodeOf, PointwiseOperator } from '@stripline/core/passes';
import { lookUp } from '@stripline/core/sdk';
import { type Cluster, isIntrinsic, type Routes, wireFormatOf } from '../cluster.ts';
import { ORIGIN_CELLS } from '../limits.ts';
import { immediate, type Instruction, type Opcode, type Place } from './instruction.ts';
import type { Schedule, Segment } from './segments.ts';

/** An operator's opcode, and the opcode for when its second operand is the one at hand. */
const OPCODES: Partial<Record<PointwiseOperator, readonly [Opcode, Opcode?]>> = {
  add: ['add', 'add'],
  mul: ['multiply', 'multiply'],
  min: ['min', 'min'],
  max: ['max', 'max'],
  and: ['and', 'and'],
  or: ['or', 'or'],
  xor: ['xor', 'xor'],
  equals: ['equals', 'equals'],
  lessThan: ['lessThan', 'greaterThan'],
  shiftRight: ['shiftRight'],
};

/** Writes the body of one segment. A value is stored only if it outlives the accumulator. */
class BodyWriter {
  readonly instructions: Instruction[] = [];
  readonly #rings: Schedule['rings'];
  readonly #routes: Routes;
  readonly #cells = new Map<Node, number>();
  readonly #usesLeft = new Map<Node, number>();
  #held: Node | undefined;
  #evenOnly = false;

  constructor(rings: Schedule['rings'], routes: Routes, uses: readonly Node[]) {
    this.#routes = routes;
    this.#rings = rings;
    for (const node of uses) this.#usesLeft.set(node, (this.#usesLeft.get(node) ?? 0) + 1);
  }

  get cellCount(): number {
    return ORIGIN_CELLS + this.#cells.size;
  }

  receive(node: Node): void {
    const view = this.#routes.loads.get(node);
    const isSparse = view?.halved ?? node.kind === 'upsample';
    this.#release();
    if (isSparse) this.#write('load', immediate(0));
    this.#evenOnly = isSparse;
    if (view) this.#write('load', { source: 'bank', ...view });
    else this.#readStream(node);
    this.#evenOnly = false;
    this.#keepInBank(node, false);
    this.#hold(node);
  }

  #readStream(node: Node): void {
    const { bytes, signed } = wireFormatOf(node);
    this.#write('load', { source: 'input' });
    if (signed && bytes < 4) {
      this.#write('xor', immediate(0x80));
      this.#write('add', immediate(-0x80));
    }
    for (let byte = 1; byte < bytes; byte++) {
      this.#write('multiply', immediate(0x100));
      this.#write('add', { source: 'input' });
    }
  }

  #keepInBank(plane: Node, halved: boolean): void {
    if (this.#routes.stores.has(plane)) this.#write('store', { source: 'bank', plane, halved });
  }

  compute(node: Node): void {
    if (node.kind === 'window') this.#window(node);
    else if (node.kind === 'pointwise') this.#pointwise(node);
    else this.#load(node.operands[0] ?? node);
    this.#hold(node);
  }

  deliver(node: Node): void {
    this.#load(node);
    this.#evenOnly = node.kind === 'downsample';
    this.#keepInBank(node, this.#evenOnly);
    const bytes = this.#routes.emitted.includes(node) ? wireFormatOf(node).bytes : 0;
    for (let byte = 0; byte < bytes; byte++) {
      if (byte > 0) this.#write('shiftRight', immediate(8));
      this.#write('emit', immediate(0));
    }
    this.#evenOnly = false;
  }

  #window({ operands: [node], taps, border, reducer, outside }: NodeOf<'window'>): void {
    const combine = reducer === 'min' || reducer === 'max' ? reducer : 'add';
    this.#release();
    if (border === 'skip') this.#write('load', immediate(outside));
    taps.forEach(({ dx, dy, weight }, index) => {
      const opcode = index === 0 && border !== 'skip' ? 'load' : combine;
      this.#write(opcode, { source: 'ring', node, dx, dy, border }, weight);
    });
  }

  #pointwise({ operator, operands: [a, b = a] }: NodeOf<'pointwise'>): void {
    if (operator === 'abs') {
      // Its one use here becomes two.
      this.#usesLeft.set(a, lookUp(this.#usesLeft, a) + 1);
      this.#combine(a, 'max', a, -1);
    } else if (operator === 'sub') {
      this.#combine(a, 'add', b, -1);
    } else if (operator === 'shiftLeft') {
      this.#load(a);
      this.#write('multiply', immediate(2 ** b.range.min));
    } else {
      const [opcode, swapped] = OPCODES[operator] ?? [];
      if (!opcode) throw new Error(`The pipeline engine has no instruction for ${operator}.`);
      if (swapped && this.#held === b) this.#combine(b, swapped, a);
      else this.#combine(a, opcode, b);
    }
  }

  #combine(first: Node, opcode: Opcode, second: Node, weight = 1): void {
    if (second.kind === 'coordinate') this.#park(second);
    this.#load(first);
    this.#write(opcode, this.#placeOf(second), weight);
    this.#spend(second);
  }

  /** Brings a value to the accumulator, which the caller may then change. */
  #load(node: Node): void {
    const isHeld = this.#held === node;
    this.#spend(node);
    this.#release();
    if (isHeld) return;
    if (node.kind !== 'coordinate') return this.#write('load', this.#placeOf(node));
    this.#write('load', { source: 'cell', cell: node.axis === 'x' ? 0 : 1 });
    this.#write('shiftRight', { source: 'level' });
    this.#write('add', { source: node.axis === 'x' ? 'column' : 'row' });
  }

  /** A coordinate takes three instructions, so to be an operand it must first go to a cell. */
  #park(node: Node): void {
    if (this.#cells.has(node)) return;
    this.#load(node);
    this.#storeInCell(node);
  }

  #hold(node: Node): void {
    this.#held = node;
    if (this.#rings.has(node)) this.#write('store', this.#ringOf(node));
  }

  /** Gives up the accumulator, first saving its value if that is needed again. */
  #release(): void {
    const node = this.#held;
    this.#held = undefined;
    if (!node || isIntrinsic(node) || this.#rings.has(node)) return;
    if ((this.#usesLeft.get(node) ?? 0) > 0) this.#storeInCell(node);
  }

  #storeInCell(node: Node): void {
    const cell = this.cellCount;
    this.#cells.set(node, cell);
    this.#write('store', { source: 'cell', cell });
  }

  #spend(node: Node): void {
    this.#usesLeft.set(node, (this.#usesLeft.get(node) ?? 0) - 1);
  }

  #placeOf(node: Node): Place {
    if (node.kind === 'constant') return immediate(node.value);
    if (node.kind === 'scalar') return { source: 'scalar', figure: node.figure };
    const cell = this.#cells.get(node);
    return cell === undefined ? this.#ringOf(node) : { source: 'cell', cell };
  }

  #ringOf(node: Node): Place {
    return { source: 'ring', node, dx: 0, dy: 0, border: 'replicate' };
  }

  #write(opcode: Opcode, place: Place, weight = 1): void {
    this.instructions.push({ opcode, place, weight, evenOnly: this.#evenOnly });
  }
}

export interface Assembly {
  /** Each segment is led by its `row`. */
  readonly instructions: readonly Instruction[];
  /** Words of memory for values that last one pixel. */
  readonly cells: number;
}

export function assemble(
  cluster: Cluster,
  { segments, rings }: Schedule,
  routes: Routes,
): Assembly {
  const inputs = new Set(cluster.inputs);
  const writeBody = (segment: Segment): BodyWriter => {
    const outputs = segment === segments.at(-1) ? cluster.outputs : [];
    const uses = segment.nodes.flatMap((node) => (inputs.has(node) ? [] : node.operands));
    const writer = new BodyWriter(rings, routes, [...uses, ...outputs]);
    for (const node of segment.nodes) {
      if (inputs.has(node)) writer.receive(node);
      else writer.compute(node);
    }
    for (const node of outputs) writer.deliver(node);
    return writer;
  };
  const bodies = segments.map(writeBody);
  return {
    instructions: bodies.flatMap(({ instructions }, index): Instruction[] => [
      { opcode: 'row', place: immediate(segments[index].lag), weight: 1, evenOnly: false },
      ...instructions,
    ]),
    cells: Math.max(...bodies.map(({ cellCount }) => cellCount)),
  };
}
