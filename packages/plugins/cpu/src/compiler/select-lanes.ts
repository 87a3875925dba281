// Chooses the instruction and the lane type of each node in a loop.

import {
  build,
  constantOf,
  contains,
  narrowestType,
  type Node,
  type PointwiseOperator,
  type Range,
  union,
} from '@stripline/core/passes';
import { SAMPLE_TYPES, type SampleType } from '@stripline/core/sdk';
import type { LanewiseOperator } from '@stripline/core/vector';
import type { Loop } from './plan.ts';

export interface Selection {
  readonly operator: PointwiseOperator | LanewiseOperator | 'difference';
  readonly operands: readonly Node[];
  readonly type: SampleType;
  /** A right shift that follows. */
  readonly shift?: number;
}

/** These give the same low bits whatever the signs, so their operands need not share a type. */
const MODULAR = new Set(['add', 'sub', 'mul', 'shiftLeft', 'and', 'or', 'xor']);

const NARROWEST_BYTES: Partial<Record<PointwiseOperator, number>> = {
  mul: 2,
  abs: 2,
  divide: 4,
  sqrt: 4,
};

export function bytesOfType(type: SampleType): number {
  return SAMPLE_TYPES[type].bytes;
}

/** The narrowest type of at least `bytes` that holds a range. */
export function typeFor(range: Range, bytes: number): SampleType {
  const narrowest = narrowestType(range);
  if (bytesOfType(narrowest) >= bytes) return narrowest;
  return bytes === 2 ? 's16' : 's32';
}

export function isComparison(operator: Selection['operator']): operator is 'lessThan' | 'equals' {
  return operator === 'lessThan' || operator === 'equals';
}

class Selector {
  readonly selections = new Map<Node, Selection>();

  select(node: Node): void {
    if (node.kind !== 'pointwise') throw new Error(`A loop cannot compute a ${node.kind}.`);
    this.selections.set(
      node,
      this.#idiom(node.operator, node.operands) ?? this.#plain(node.operator, node),
    );
  }

  /** The operands of a node that this loop computes with the given operator. */
  #match(node: Node | undefined, operator: PointwiseOperator): readonly Node[] | undefined {
    const isHere = node?.kind === 'pointwise' && this.selections.has(node);
    return isHere && node.operator === operator ? node.operands : undefined;
  }

  /** Patterns that one instruction does without going to wider lanes. */
  #idiom(operator: PointwiseOperator, [inner, last]: readonly Node[]): Selection | undefined {
    const constant = last && constantOf(last);
    const attempt = (
      idiom: Selection['operator'],
      type: SampleType,
      operands?: readonly Node[],
    ): Selection | undefined => {
      const fits = operands?.every((operand) => contains(SAMPLE_TYPES[type], operand.range));
      const narrows = operands && this.#heldBytes(operands) > bytesOfType(type);
      return operands && fits && !narrows ? { operator: idiom, operands, type } : undefined;
    };
    const unsigned = (
      idiom: Selection['operator'],
      operands?: readonly Node[],
    ): Selection | undefined => attempt(idiom, 'u8', operands) ?? attempt(idiom, 'u16', operands);

    if (operator === 'abs') return attempt('difference', 'u8', this.#match(inner, 'sub'));
    if (operator === 'max' && constant === 0) {
      return unsigned('subSaturate', this.#match(inner, 'sub'));
    }
    if (operator === 'min' && constant === 0xff) {
      return attempt('addSaturate', 'u8', this.#match(inner, 'add'));
    }
    if (operator !== 'shiftRight' || constant === undefined) return undefined;

    const [sum, one] = this.#match(inner, 'add') ?? [];
    const isHalfUp = constant === 1 && one && constantOf(one) === 1;
    const mean =
      (isHalfUp && unsigned('average', this.#match(sum, 'add'))) ||
      this.#roundedProduct(inner, constant);
    if (mean || constant < 16) return mean;
    const product = attempt('mulHigh', 'u16', this.#match(inner, 'mul'));
    return product && { ...product, shift: constant - 16 };
  }

  /** `((x + bias) * factor) >> shift`, as in a mean or a rounding shift, is often one rounding product of x. */
  #roundedProduct(product: Node, shift: number): Selection | undefined {
    const [sum, factor] = this.#match(product, 'mul') ?? [product, build.constant(1, product.size)];
    const [x, bias] = this.#match(sum, 'add') ?? [];
    if (!x || factor.kind !== 'constant' || bias.kind !== 'constant') return undefined;
    const scaled = Math.round(factor.value * 2 ** (15 - shift));
    const { min, max } = x.range;
    if (
      !contains(SAMPLE_TYPES.s16, x.range) ||
      this.#heldBytes([x]) > 2 ||
      Math.abs(scaled) > 0x7fff
    ) {
      return undefined;
    }
    for (let value = min; value <= max; value++) {
      if ((value * scaled + 0x4000) >> 15 !== ((value + bias.value) * factor.value) >> shift) {
        return undefined;
      }
    }
    return { operator: 'mulRound', operands: [x, build.constant(scaled, x.size)], type: 's16' };
  }

  #plain(operator: PointwiseOperator, { operands, range }: Node): Selection {
    const isShift = operator === 'shiftLeft' || operator === 'shiftRight';
    const values = isShift ? operands.slice(0, 1) : operands;
    const test = operator === 'select' ? this.selections.get(operands[0]) : undefined;
    const bytes = Math.max(
      NARROWEST_BYTES[operator] ?? 1,
      this.#heldBytes(values),
      test && isComparison(test.operator) ? bytesOfType(test.type) : 1,
      ...values.map((value) => bytesOfType(narrowestType(value.range))),
    );
    const all = values.map((value) => value.range).reduce(union, range);
    return { operator, operands, type: typeFor(MODULAR.has(operator) ? range : all, bytes) };
  }

  /** Narrowing costs more than it saves on one step, so work stays as wide as its operands are. */
  #heldBytes(operands: readonly Node[]): number {
    const held = operands.flatMap((operand) => this.selections.get(operand)?.type ?? []);
    return held.length > 0 ? Math.min(...held.map(bytesOfType)) : 1;
  }
}

export function selectLanes({ members }: Loop): Map<Node, Selection> {
  const selector = new Selector();
  for (const node of members) selector.select(node);
  return selector.selections;
}
