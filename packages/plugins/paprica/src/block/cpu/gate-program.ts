// The vector code that runs every block: a loop for each form of gate, and an interpreter that picks
// among them. A command works on thousands of cells, so interpreting costs next to nothing, and a
// new program needs no compiler.

import { times } from '@stripline/core/sdk';
import {
  defineProgram,
  type FunctionBuilder,
  type Pointer,
  type Vector,
} from '@stripline/core/vector';
import { type Gate, MOST_GATE_INPUTS } from './circuit.ts';

/** A place in the scratch memory, and whether its bits are inverted on the way in or out. */
export interface Terminal {
  readonly byteOffset: number;
  readonly isInverted: boolean;
}

interface Form {
  readonly kind: Gate['kind'];
  readonly inputCount: number;
  readonly argument: number;
}

const LANE_BITS = 16;
/** A command is its form, and then an offset and a mask for its output and for each input. */
const COMMAND_WORDS = 1 + 2 * (1 + MOST_GATE_INPUTS);

const FORMS: readonly Form[] = [
  ...times(
    MOST_GATE_INPUTS,
    (index) => ({ kind: 'and', inputCount: index + 1, argument: 0 }) as const,
  ),
  ...[2, 3].map((inputCount) => ({ kind: 'xor', inputCount, argument: 0 }) as const),
  { kind: 'majority', inputCount: 3, argument: 0 },
  ...[-2, -1, 1, 2].map((argument) => ({ kind: 'shift', inputCount: 1, argument }) as const),
];

/** `terminals` are the gate's output and then its inputs. */
export function commandFor(gate: Gate, terminals: readonly Terminal[]): number[] {
  const form = FORMS.findIndex(
    ({ kind, inputCount, argument }) =>
      kind === gate.kind && inputCount === gate.inputs.length && argument === gate.argument,
  );
  const words = terminals.flatMap(({ byteOffset, isInverted }) => [
    byteOffset,
    -Number(isInverted),
  ]);
  return times(COMMAND_WORDS, (index) => (index === 0 ? form : (words[index - 1] ?? 0)));
}

/** Each lane takes its missing bits from the lane beside it, by a second load. */
function loadShifted(code: FunctionBuilder, source: Pointer, dx: number): Vector {
  const [offset, bits] = dx > 0 ? [0, dx] : [-2, LANE_BITS + dx];
  const low = code.shift('shiftRight', code.load('u16', source, offset), bits);
  const high = code.shift('shiftLeft', code.load('u16', source, offset + 2), LANE_BITS - bits);
  return code.apply('or', low, high);
}

function combine(code: FunctionBuilder, { kind }: Form, inputs: Vector[]): Vector {
  const [a, b, c] = inputs;
  if (kind === 'majority') return code.apply('select', code.apply('xor', a, b), c, a);
  return inputs.reduce((sum, input) => code.apply(kind === 'xor' ? 'xor' : 'and', sum, input));
}

function writeLoop(code: FunctionBuilder, form: Form): void {
  const [command, scratch, inside] = times(3, () => code.parameter('pointer'));
  const bytes = code.parameter('int');
  const [output, ...inputs] = times(1 + form.inputCount, (index) => ({
    start: code.advance(scratch, code.loadInt('s32', command, 4 + 8 * index)),
    mask: code.splat('u16', code.loadInt('u16', command, 8 + 8 * index)),
  }));
  code.for(0, bytes, code.vectorBytes, (offset) => {
    const values = inputs.map(({ start, mask }) => {
      const source = code.advance(start, offset);
      if (form.kind === 'shift') return loadShifted(code, source, form.argument);
      return code.apply('xor', code.load('u16', source), mask);
    });
    const value = code.apply('xor', combine(code, form, values), output.mask);
    const cells = code.load('u16', code.advance(inside, offset));
    code.store(code.apply('and', value, cells), code.advance(output.start, offset));
  });
}

/**
 * Takes the commands and the scratch; then the commands' length, the offset of the slot that marks
 * the array's cells, and a slot's length, all in bytes. It may run a vector past a slot's end.
 */
export const gateProgram = defineProgram((program) => {
  const loops = FORMS.map((form) => program.function((code) => writeLoop(code, form)));
  program.function((code) => {
    const [commands, scratch] = times(2, () => code.parameter('pointer'));
    const [commandBytes, insideOffset, slotBytes] = times(3, () => code.parameter('int'));
    const inside = code.advance(scratch, insideOffset);
    code.for(0, commandBytes, 4 * COMMAND_WORDS, (offset) => {
      const command = code.advance(commands, offset);
      const form = code.loadInt('s32', command);
      loops.forEach((loop, index) => {
        code.when(code.scalar('equals', form, index), () =>
          code.call(loop, command, scratch, inside, slotBytes),
        );
      });
    });
  });
});
