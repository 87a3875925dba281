// What of a pass is compiled in, and what is read from a table. Passes that differ only in their
// constants and weights share their code.

import type { SampleType } from '@stripline/core/sdk';
import type { AluStep, Cell, Pass } from '../passes.ts';
import type { AluName } from '../pixel.ts';
import { type ArrayMode, isUpsideDown } from './lanes.ts';

/** Where an operand is: on a bus, or at an index of the table. */
export type Feed = { readonly type: SampleType } | { readonly entry: number };

export interface AluForm {
  readonly name: AluName;
  readonly feed: Feed;
}

export interface ArrayForm extends ArrayMode {
  /** A weight of 0 has no entry. */
  readonly cells: readonly (Omit<Cell, 'weight'> & { readonly entry?: number })[];
}

export interface PassForm {
  readonly source: Feed;
  readonly alu1?: AluForm;
  readonly array?: ArrayForm;
  readonly alu2?: AluForm;
}

/** An image's type, or the value of a uniform one. */
export type Supply = SampleType | number;

/** `bus` is what X2 carries, if the pass uses it. Each entry of the table is one s16, twice. */
export function formOf(pass: Pass, source: Supply, bus: Supply): [PassForm, table: Int16Array] {
  const entries: number[] = [];
  const enter = (value: number): number => entries.push(value, value) / 2 - 1;
  const feedOf = (supply: Supply): Feed =>
    typeof supply === 'number' ? { entry: enter(supply) } : { type: supply };
  const aluOf = (step: AluStep | undefined): AluForm | undefined =>
    step && {
      name: step.name,
      feed: feedOf('constant' in step.operand ? step.operand.constant : bus),
    };
  const { array } = pass;
  const form = {
    source: feedOf(source),
    alu1: aluOf(pass.alu1),
    alu2: aluOf(pass.alu2),
    array: array && {
      isMaximum: array.isMaximum,
      ignoresBorder: array.ignoresBorder,
      cells: array.cells.map(({ dx, dy, weight }) =>
        weight === 0
          ? { dx, dy }
          : { dx, dy, entry: enter(isUpsideDown(array) ? -weight : weight) },
      ),
    },
  };
  // Native code cannot be given an empty array.
  return [form, Int16Array.of(...entries, 0)];
}
