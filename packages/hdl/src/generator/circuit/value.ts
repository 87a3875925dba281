// A circuit is a list of values, each a stream with one item for each step of the raster. A value
// reads others at fixed distances along their streams, so line buffers are only long delays.

import {
  type PointwiseOperator,
  type Range,
  type RealOperator,
  widthOf,
} from '@stripline/core/passes';
import type { Height } from '../template/heights.ts';

export interface Word {
  readonly bits: number;
  readonly isSigned: boolean;
}

/** A place on the raster. With `end`, it counts from the row after a plane's last. */
export interface Bound {
  readonly at: number;
  readonly end?: Height;
}

/** Whether the position along an axis is within the bounds, and a multiple of `every`. */
export interface Flag {
  readonly axis: 'column' | 'row';
  readonly from?: Bound;
  readonly to?: Bound;
  readonly every?: number;
}

export interface Read {
  readonly value: Value;
  /** In steps. The row below is a whole raster row ahead. */
  readonly ahead: number;
  /** To the left, which is only wiring. */
  readonly shift: number;
}

export type Action =
  /** `low` is its first bit in the input word. */
  | { readonly kind: 'input'; readonly low: number }
  | { readonly kind: 'constant'; readonly constant: number }
  | { readonly kind: 'setting'; readonly port: string }
  | { readonly kind: 'coordinate'; readonly axis: Flag['axis']; readonly lane: number }
  | { readonly kind: 'pointwise'; readonly operator: PointwiseOperator }
  | { readonly kind: 'real'; readonly operator: RealOperator; readonly power: number }
  /** The first read whose flags all hold, or else the last read. */
  | { readonly kind: 'choice'; readonly cases: readonly (readonly Flag[])[] }
  /** It reads two windows, and the second again one and two steps early. */
  | { readonly kind: 'memo'; readonly latency: number }
  /** Some bits of a wider value. */
  | { readonly kind: 'field'; readonly low: number }
  | { readonly kind: 'output'; readonly widths: readonly number[] };

export type Value = Action &
  Word & {
    readonly reads: readonly Read[];
    /** The author's name for the stage that it is part of. */
    readonly stage: string | undefined;
    /** It has an item at every so many columns and rows of the raster. */
    readonly stride: number;
    /** It holds still for a whole frame, and so needs no delays. */
    readonly isSteady: boolean;
  };

export type ValueOf<Kind extends Value['kind']> = Extract<Value, { kind: Kind }>;

export function wordFor(range: Range): Word {
  return { bits: widthOf(range), isSigned: range.min < 0 };
}

export function wordOf({ value, shift }: Read): Word {
  return { bits: value.bits + shift, isSigned: value.isSigned };
}

export function widest(words: readonly Word[]): number {
  return Math.max(...words.map(({ bits }) => bits));
}

/** The narrowest word that holds every one of them. */
export function commonWord(words: readonly Word[]): Word {
  const isSigned = words.some((word) => word.isSigned);
  const bits = Math.max(...words.map((word) => word.bits + Number(isSigned && !word.isSigned)));
  return { bits, isSigned };
}

/** Constants and ports are there at every clock. */
export function isTimeless({ kind }: Value): boolean {
  return kind === 'constant' || kind === 'setting';
}
