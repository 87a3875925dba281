import { resolveBorder } from '@stripline/core/passes';
import { type SampleType, times } from '@stripline/core/sdk';
import type { FunctionBuilder, Vector } from '@stripline/core/vector';
import { collect } from './interleave.ts';
import type { RowBuffer } from './plan.ts';

/** Three steps of a row that never reaches memory, held in registers: the previous, this and the next. */
export class SlidingRow {
  readonly buffer: RowBuffer;
  readonly type: SampleType;
  readonly #code: FunctionBuilder;
  readonly #step: number;
  readonly #previous: Vector[];
  readonly #current: Vector[];
  readonly #next: Vector[];

  constructor(code: FunctionBuilder, buffer: RowBuffer, type: SampleType, step: number) {
    const parts = (): Vector[] =>
      times(step / code.laneCount(type), () => code.variable(code.splat(type, 0)));
    this.buffer = buffer;
    this.type = type;
    this.#code = code;
    this.#step = step;
    [this.#previous, this.#current, this.#next] = [parts(), parts(), parts()];
  }

  /** One part of this step, moved along by `dx`. */
  at(dx: number, part: number): Vector {
    const lanes = this.#code.laneCount(this.type);
    const all = [...this.#previous, ...this.#current, ...this.#next];
    const first = this.#step + part * lanes + dx;
    const [vector, lane] = [Math.floor(first / lanes), first % lanes];
    return lane === 0
      ? all[vector]
      : this.#code.shuffle(all[vector], all[vector + 1], (index) => lane + index);
  }

  setNext(valueOf: (type: SampleType, part: number) => Vector): void {
    this.#next.forEach((variable, part) => this.#code.assign(variable, valueOf(this.type, part)));
  }

  /** The next step is the row's first, so this one is its left border. */
  startRow(): void {
    this.#extend(this.#current, this.#next, -this.#step);
  }

  /** This step is the row's last, so the next is its right border. */
  endRow(): void {
    this.#extend(this.#next, this.#current, this.#step);
  }

  advance(): void {
    this.#current.forEach((current, part) => {
      this.#code.assign(this.#previous[part], current);
      this.#code.assign(current, this.#next[part]);
    });
  }

  /** Fills the step that starts `start` pixels from the one at the row's end. */
  #extend(border: readonly Vector[], edge: readonly Vector[], start: number): void {
    const code = this.#code;
    const { type, buffer } = this;
    const { border: rule, outside, margin } = buffer;
    const lanes = code.laneCount(type);
    const sources = edge.length > 1 ? edge : [edge[0], edge[0]];
    border.forEach((variable, part) => {
      const placeOf = (lane: number): { vector: number; lane: number } => {
        const wanted = Math.max(
          -margin,
          Math.min(start + part * lanes + lane, this.#step - 1 + margin),
        );
        const position = resolveBorder(wanted, this.#step, rule);
        return { vector: Math.floor(position / lanes), lane: position % lanes };
      };
      const isConstant = rule === 'zero' || rule === 'skip';
      code.assign(
        variable,
        isConstant ? code.splat(type, outside) : collect(code, sources, placeOf),
      );
    });
  }
}
