import type { Border, Figure, Node } from '@stripline/core/passes';
import type { PIPELINE_TABLE } from './registers.ts';

export type Opcode = (typeof PIPELINE_TABLE.choices.opcode)[number];

/** Where an instruction's value comes from, or where `store` puts it. */
export type Place =
  | { readonly source: 'immediate'; readonly value: number }
  /** Immediates that are known only when the graph runs, or when a strip is cut. */
  | { readonly source: 'scalar'; readonly figure: Figure }
  | { readonly source: 'origin'; readonly axis: 'x' | 'y' }
  | { readonly source: 'cell'; readonly cell: number }
  | {
      readonly source: 'ring';
      readonly node: Node;
      readonly dx: number;
      readonly dy: number;
      readonly border: Border;
    }
  | { readonly source: 'input' | 'column' | 'row' };

/** `accumulator = opcode(accumulator, value * weight)`, before addresses are known. */
export interface Instruction {
  readonly opcode: Opcode;
  readonly place: Place;
  readonly weight: number;
  /** It runs only at even x and y. */
  readonly evenOnly: boolean;
}

export function immediate(value: number): Place {
  return { source: 'immediate', value };
}
