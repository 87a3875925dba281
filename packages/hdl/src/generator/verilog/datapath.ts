// A circuit's values as Verilog, in the order of their clocks. `x` is a value as it is computed, `x_d0`
// its register, and `x_d3` that register three steps later.

import type { FloatFormat } from '@stripline/core/passes';
import { groupBy, lookUp } from '@stripline/core/sdk';
import { kebabCase } from '@stripline/core/text';
import { instance, sameNames } from '../../overlay/verilog-text.ts';
import { type Circuit, stepOf } from '../circuit/circuit.ts';
import type { Unit } from '../circuit/schedule.ts';
import { type Memory, tapOf, UNREGISTERED } from '../circuit/storage.ts';
import { depthOf } from '../circuit/timing.ts';
import { isTimeless, type Value, type ValueOf, widest } from '../circuit/value.ts';
import { pointwiseExpression } from './expressions.ts';
import { Positions } from './positions.ts';
import { realInstance, realOperandBits } from './real-units.ts';
import { sharedUnit, slotBits } from './shared-unit.ts';
import {
  clocked,
  fit,
  identifier,
  join,
  literal,
  type Operand,
  quoted,
  range,
  shifted,
  slice,
} from './text.ts';

export interface DatapathContext {
  readonly format: FloatFormat | undefined;
  /** The width of each setting's port. */
  readonly portBits: ReadonlyMap<string, number>;
  /** This memory is outside the module, behind `pool_in` and `pool_out`. */
  readonly pooled?: Memory;
  memo?(operands: readonly Operand[], behind: number, result: string, positions: Positions): string;
}

function labelOf(value: Value): string {
  const own = 'operator' in value ? kebabCase(value.operator) : value.kind;
  const stage =
    value.stage === undefined || value.kind === 'input' ? '' : `${identifier(value.stage)}_`;
  return stage + identifier(value.kind === 'choice' ? 'tap' : own);
}

/** It reads `word_in` and drives `word_out`. */
export class Datapath {
  readonly positions: Positions;
  readonly #circuit: Circuit;
  readonly #context: DatapathContext;
  readonly #names: Map<Value, string>;
  readonly #units: Map<Value, string>;
  readonly #homes: Map<Value, string>;

  constructor(circuit: Circuit, context: DatapathContext) {
    const { values, units, sharedRegisters } = circuit;
    this.#circuit = circuit;
    this.#context = context;
    this.positions = new Positions(circuit);
    this.#names = new Map(values.map((value, at) => [value, `${labelOf(value)}_${at}`]));
    this.#units = new Map(
      units.flatMap((unit, at) => [...unit.values()].map((it) => [it, `unit${at}`])),
    );
    this.#homes = new Map(
      sharedRegisters.flatMap((group, at) => group.map((it) => [it, `held${at}`])),
    );
  }

  /** Call it before reading `positions.text`, which must come first in the module. */
  write(): string {
    const { values, timings, units, memories, sharedRegisters } = this.#circuit;
    const timed = values.filter((value) => !isTimeless(value));
    const byClock = [...groupBy(timed, (value) => lookUp(timings, value).start)].toSorted(
      ([a], [b]) => a - b,
    );
    const clocks = byClock.map(([clock, group]) => {
      const stages = [...new Set(group.flatMap(({ stage }) => stage ?? []))].map(quoted);
      const heading = `  // Clock ${clock}${stages.length > 0 ? `: ${stages.join(', ')}` : ''}\n`;
      return heading + group.map((value) => this.#value(value)).join('');
    });
    const declarations = [
      ...units.map((unit, at) => `  wire ${range(widest([...unit.values()]))} unit${at};\n`),
      ...sharedRegisters.map((group, at) => `  reg ${range(widest(group))} held${at};\n`),
      ...timed.map((value) => this.#declareTaps(value)),
    ];
    const parts = [
      declarations.join(''),
      ...clocks,
      ...units.map((unit, at) => this.#sharedUnit(unit, `unit${at}`)),
      sharedRegisters.map((group, at) => this.#sharedRegister(group, `held${at}`)).join(''),
      ...memories.map((memory, at) => this.#memory(memory, `rows${at}`)),
    ];
    return parts.filter(Boolean).join('\n');
  }

  #tap(value: Value, tap: number): string {
    const name = lookUp(this.#names, value);
    return tap === UNREGISTERED ? name : `${name}_d${tap}`;
  }

  #operands(reader: Value): Operand[] {
    return reader.reads.map((read) => {
      const { value, shift } = read;
      if (value.kind === 'constant') return shifted(value.constant, shift);
      const { bits, isSigned } = value;
      if (value.kind !== 'setting') {
        return {
          name: this.#tap(value, tapOf(this.#circuit, reader, read)),
          bits,
          isSigned,
          shift,
        };
      }
      return {
        name: value.port,
        bits: lookUp(this.#context.portBits, value.port),
        isSigned,
        shift,
      };
    });
  }

  /** True in the clocks whose end loads the value's register. */
  #loads(value: Value): string {
    const { interval, timings } = this.#circuit;
    const slot = (lookUp(timings, value).ready - 1) % interval;
    return slot === interval - 1 ? 'step' : `tick && slot == ${literal(slot, slotBits(interval))}`;
  }

  /** A pipelined unit's own last register serves, if it moves once a step. */
  #hasOwnRegister(value: Value): boolean {
    return !this.#homes.has(value) && (depthOf(value) === undefined || this.#circuit.interval > 1);
  }

  #declareTaps(value: Value): string {
    const { registers, memories } = this.#circuit;
    const steps = registers.get(value);
    if (!steps) return '';
    const stored = memories.flatMap(({ links }) => links.filter((link) => link.value === value));
    const [held, wired] = [steps, stored].map((links) => links.map(({ to }) => to));
    (this.#hasOwnRegister(value) ? held : wired).unshift(0);
    const declare = (type: string, taps: readonly number[]): string => {
      const names = taps.map((tap) => this.#tap(value, tap));
      return taps.length > 0 ? `  ${type} ${range(value.bits)} ${names.join(', ')};\n` : '';
    };
    return declare('reg ', held) + declare('wire', wired);
  }

  #value(value: Value): string {
    const name = this.#tap(value, UNREGISTERED);
    const operands = this.#operands(value);
    if (value.kind === 'output') {
      const fields = operands.map((operand, at) => fit(operand, value.widths[at]));
      return `  assign word_out = ${join(fields)};\n`;
    }
    const steps = this.#circuit.registers.get(value);
    const computing = this.#compute(value, name, operands);
    if (!steps) return computing;
    const first = this.#tap(value, 0);
    const delays = steps.map(
      ({ from, to }) => `${this.#tap(value, to)} <= ${this.#tap(value, from)};`,
    );
    if (this.#hasOwnRegister(value)) {
      const [load, enable] = [`${first} <= ${name};`, this.#loads(value)];
      if (enable === 'step') return computing + clocked('step', [load, ...delays]);
      return computing + clocked(enable, [load]) + clocked('step', delays);
    }
    const home = this.#homes.get(value);
    const source = home ? slice(home, 0, value.bits) : name;
    return `${computing}  assign ${first} = ${source};\n${clocked('step', delays)}`;
  }

  #compute(value: Value, name: string, operands: readonly Operand[]): string {
    const declaration = `  wire ${range(value.bits)} ${name}`;
    const unit = this.#units.get(value);
    if (unit) return `${declaration} = ${slice(unit, 0, value.bits)};\n`;
    if (value.kind === 'real') {
      const bits = realOperandBits(value, this.#format);
      const inputs = operands.map((operand) => fit(operand, bits));
      return `${declaration};\n${realInstance(value, this.#format, inputs, name)}`;
    }
    if (value.kind === 'memo') {
      const text = this.#context.memo?.(
        operands,
        stepOf(this.#circuit, value),
        name,
        this.positions,
      );
      return `${declaration};\n${text}`;
    }
    return `${declaration} = ${this.#expression(value, operands)};\n`;
  }

  #expression(value: Value, operands: readonly Operand[]): string {
    switch (value.kind) {
      case 'input':
        return slice('word_in', value.low, value.bits);
      case 'field':
        return fit(shifted(operands[0], -value.low), value.bits);
      case 'pointwise':
        return pointwiseExpression(value, operands);
      case 'coordinate':
        return this.#coordinate(value);
      case 'choice': {
        const behind = stepOf(this.#circuit, value);
        const options = operands.map((operand) => fit(operand, value.bits));
        const tests = value.cases.map(
          (flags, at) => `${this.positions.all(flags, behind)} ? ${options[at]}`,
        );
        return [...tests, options.at(-1)].join(tests.length > 1 ? '\n      : ' : ' : ');
      }
      default:
        throw new Error(`A ${value.kind} is no expression.`);
    }
  }

  #coordinate(value: ValueOf<'coordinate'>): string {
    const { axis, bits, lane, stride } = value;
    const { lanes } = this.#circuit.raster;
    const counter = this.positions.counter(axis, stepOf(this.#circuit, value));
    const own = fit(shifted(counter, -Math.log2(stride)), bits);
    if (axis === 'row' || lanes === 1) return own;
    return `${own} * ${literal(lanes, bits)} + ${literal(lane, bits)}`;
  }

  get #format(): FloatFormat {
    if (!this.#context.format) throw new Error('Real values need a format.');
    return this.#context.format;
  }

  #sharedUnit(unit: Unit, name: string): string {
    const turns = Array.from(unit, ([slot, value]) => ({
      slot,
      value,
      label: this.#tap(value, UNREGISTERED),
      operands: this.#operands(value),
    }));
    const inOrder = turns.toSorted((a, b) => a.slot - b.slot);
    return sharedUnit(name, inOrder, this.#circuit.interval, () => this.#format);
  }

  #sharedRegister(group: readonly Value[], name: string): string {
    const enable = group.map((value) => `(${this.#loads(value)})`).join(' || ');
    return clocked(enable, [
      `${name} <= ${slice(lookUp(this.#units, group[0]), 0, widest(group))};`,
    ]);
  }

  #memory(memory: Memory, name: string): string {
    const { links, bits, depth, gate } = memory;
    const input = join(links.map(({ value, from }) => this.#tap(value, from)));
    const output = join(links.map(({ value, to }) => this.#tap(value, to)));
    if (memory === this.#context.pooled) {
      return `  assign pool_in = ${input};\n  assign ${output} = pool_out;\n`;
    }
    const flags = (['column', 'row'] as const).map((axis) => ({ axis, every: gate?.stride }));
    const enable = gate ? `step && ${this.positions.all(flags, gate.step)}` : 'step';
    const ports = { ...sameNames('clk', 'rst'), enable, in: input, out: output };
    return instance('core_delay_line', name, { BITS: bits, DEPTH: depth }, ports);
  }
}
