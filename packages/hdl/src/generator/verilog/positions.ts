// Tells each part of a datapath where in the frame it is. Every part is a fixed number of steps
// behind the raster's counters, so a flag is one register that watches for a count.

import { bitLength } from '@stripline/core/passes';
import { remember } from '@stripline/core/sdk';
import type { Circuit } from '../circuit/circuit.ts';
import type { Bound, Flag } from '../circuit/value.ts';
import type { Height } from '../template/heights.ts';
import { clocked, literal, type Operand, range, slice } from './text.ts';

const modulo = (value: number, period: number): number => ((value % period) + period) % period;

export function counterBits({ raster, steps }: Circuit): { columnBits: number; rowBits: number } {
  const rows = raster.rows + Math.ceil(steps / raster.columns) + 2;
  return { columnBits: Math.max(1, bitLength(raster.columns - 1)), rowBits: bitLength(rows) + 1 };
}

function describe({ axis, from, to, every }: Flag): string {
  const place = ({ at, end }: Bound): string => (end ? `end${at}` : String(at));
  const span = [from, to].map((bound) => (bound ? place(bound) : ''));
  const where = span[0] === span[1] ? span[0] : span.join('..');
  return [axis, where, every && every > 1 ? `every ${every}` : ''].filter(Boolean).join(' ');
}

export class Positions {
  readonly #columns: number;
  readonly #columnBits: number;
  readonly #rowBits: number;
  readonly #names = new Map<string, string>();
  readonly #lines: string[] = [];

  constructor(circuit: Circuit) {
    const { columnBits, rowBits } = counterBits(circuit);
    this.#columns = circuit.raster.columns;
    this.#columnBits = columnBits;
    this.#rowBits = rowBits;
  }

  get text(): string {
    return this.#lines.join('');
  }

  /** Whether all the flags hold for the position that is `behind` steps behind the input. */
  all(flags: readonly Flag[], behind: number): string {
    const names = flags.flatMap((flag) => this.#flag(flag, behind) ?? []);
    return names.join(' && ') || "1'b1";
  }

  /** The raster's column or row, so many steps behind. */
  counter(axis: Flag['axis'], behind: number): Exclude<Operand, number> {
    const bits = axis === 'column' ? this.#columnBits : this.#rowBits;
    const name = this.#declare(`${axis}_count`, [axis, behind], (own) => {
      const next =
        axis === 'column'
          ? `${own} <= ${this.#turnsRow(behind)} ? ${literal(0, bits)} : ${own} + 1'b1;`
          : `if (${this.#turnsRow(behind)}) ${own} <= row - ${literal(this.#rowsBehind(behind), bits)};`;
      return `  reg ${range(bits)} ${own};\n${clocked('step', [next])}`;
    });
    return { name, bits, isSigned: false, shift: 0 };
  }

  #declare(stem: string, key: unknown, define: (name: string) => string): string {
    return remember(this.#names, JSON.stringify([stem, key]), () => {
      // The empty line reserves a number, since `define` may declare others that must come first.
      const name = `${stem}${this.#lines.push('') - 1}`;
      this.#lines.push(define(name));
      return name;
    });
  }

  /** True in the step before a row begins there. */
  #turnsRow(behind: number): string {
    return `column == ${literal((behind - 1) % this.#columns, this.#columnBits)}`;
  }

  #rowsBehind(behind: number): number {
    return Math.floor((behind - 1) / this.#columns);
  }

  #flag(flag: Flag, behind: number): string | undefined {
    const tests =
      flag.axis === 'column' ? this.#columnTests(flag, behind) : this.#rowTests(flag, behind);
    if (tests.length === 0) return undefined;
    const test = tests.join(' && ');
    const when = flag.axis === 'row' ? this.#turnsRow(behind) : undefined;
    return this.#declare(`${flag.axis}_flag`, [test, when], (name) => {
      const update = when
        ? `  always @(posedge clk)\n    if (!running) ${name} <= 1'b0;\n    else if (step && ${when}) ${name} <= ${test};\n`
        : clocked('step', [`${name} <= ${test};`]);
      return `  reg ${name};  // ${describe(flag)}, ${behind} steps behind\n${update}`;
    });
  }

  #columnTests({ from, to, every = 1 }: Flag, behind: number): string[] {
    const columns = this.#columns;
    const [first, last] = [from?.at ?? 0, to?.at ?? columns - 1];
    const [low, high] = [first, last].map((at) => (at + behind - 1) % columns);
    const count = (at: number): string => literal(at, this.#columnBits);
    if (first === last && columns > 1) return [`column == ${count(low)}`];
    const limits = [
      ...(low > 0 ? [`column >= ${count(low)}`] : []),
      ...(high < columns - 1 ? [`column <= ${count(high)}`] : []),
    ];
    const span = low <= high ? limits : [`(${limits.join(' || ')})`];
    return [
      ...(last - first + 1 < columns ? span : []),
      ...multipleTest('column', every, behind - 1),
    ];
  }

  #rowTests({ from, to, every = 1 }: Flag, behind: number): string[] {
    const rows = this.#rowsBehind(behind);
    const compare = (relation: string, { at, end }: Bound): string => {
      const [counter, count] = [
        end ? this.#pastEnd(end) : 'row',
        literal(at + rows, this.#rowBits),
      ];
      return end && relation !== '=='
        ? `$signed(${counter}) ${relation} $signed(${count})`
        : `${counter} ${relation} ${count}`;
    };
    if (from && JSON.stringify(from) === JSON.stringify(to)) return [compare('==', from)];
    // A flag is low until its first row, so that row needs no test.
    const isTested = from && (from.end || from.at + rows > 0);
    return [
      ...(isTested ? [compare('>=', from)] : []),
      ...(to ? [compare('<=', to)] : []),
      ...multipleTest('row', every, rows),
    ];
  }

  /** Counts the rows since a plane ended, and so starts below zero. */
  #pastEnd(height: Height): string {
    const bits = this.#rowBits;
    const { halvings, doublings } = height;
    const halved = halvings
      ? `((frame_rows + ${literal(2 ** halvings - 1, bits)}) >> ${halvings})`
      : 'frame_rows';
    const extent = doublings ? `(${halved} << ${doublings})` : halved;
    return this.#declare(
      'past_end',
      height,
      (name) =>
        `  reg ${range(bits)} ${name};\n  always @(posedge clk)\n    if (!running) ${name} <= -${extent};\n` +
        `    else if (step && ends_row) ${name} <= ${name} + 1'b1;\n`,
    );
  }
}

function multipleTest(counter: string, every: number, behind: number): string[] {
  const bits = Math.log2(every);
  return bits > 0 ? [`${slice(counter, 0, bits)} == ${literal(modulo(behind, every), bits)}`] : [];
}
