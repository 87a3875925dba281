// One operator that several values take turns on, with a switch ahead of each operand. The clock
// within the interval, `slot`, sets the switches.

import type { FloatFormat } from '@stripline/core/passes';
import { commonWord, type Value, widest, wordOf } from '../circuit/value.ts';
import { product } from './expressions.ts';
import { realInstance, realOperandBits } from './real-units.ts';
import { fit, literal, type Operand, range } from './text.ts';

export interface Turn {
  readonly slot: number;
  readonly value: Value;
  /** The value's name in the Verilog. */
  readonly label: string;
  readonly operands: readonly Operand[];
}

/** What one switch puts out. */
type Side = Exclude<Operand, number>;

export function slotBits(interval: number): number {
  return Math.max(1, Math.ceil(Math.log2(interval)));
}

function sidesOf(
  name: string,
  values: readonly Value[],
  bitsFor: (needed: number) => number,
): Side[] {
  return values[0].reads.map((_, side) => {
    const { bits, isSigned } = commonWord(values.map(({ reads }) => wordOf(reads[side])));
    return { name: `${name}_${'ab'[side]}`, bits: bitsFor(bits), isSigned, shift: 0 };
  });
}

function switches(sides: readonly Side[], turns: readonly Turn[], interval: number): string {
  const declarations = sides.map(({ name, bits }) => `  reg ${range(bits)} ${name};\n`);
  const cases = turns.map(({ slot, label, operands }, at) => {
    const when = at < turns.length - 1 ? literal(slot, slotBits(interval)) : 'default';
    const loads = sides.map(
      ({ name, bits }, side) => `        ${name} = ${fit(operands[side], bits)};\n`,
    );
    return `      ${when}: begin  // ${label}\n${loads.join('')}      end\n`;
  });
  return `${declarations.join('')}  always @*\n    case (slot)\n${cases.join('')}    endcase\n`;
}

function arithmetic(value: Value, sides: readonly Side[], bits: number): string {
  const [a, b] = sides.map((side) => fit(side, bits));
  const operator = value.kind === 'pointwise' && value.operator;
  if (operator === 'mul') return product(a, b, commonWord(sides).isSigned);
  return `${a} ${operator === 'add' ? '+' : '-'} ${b}`;
}

/** It drives the wire `name`. Only a real-valued unit asks for the format. */
export function sharedUnit(
  name: string,
  turns: readonly Turn[],
  interval: number,
  format: () => FloatFormat,
): string {
  const values = turns.map(({ value }) => value);
  const [first] = values;
  if (first.kind === 'real') {
    const sides = sidesOf(name, values, () => realOperandBits(first, format()));
    const inputs = sides.map((side) => side.name);
    return switches(sides, turns, interval) + realInstance(first, format(), inputs, name);
  }
  const bits = widest(values);
  const sides = sidesOf(name, values, (needed) => Math.min(needed, bits));
  return `${switches(sides, turns, interval)}  assign ${name} = ${arithmetic(first, sides, bits)};\n`;
}
