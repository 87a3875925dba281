// Long-hand forms of the operators that a back end may lack, in terms of those that all have.

import { constant, pointwise, withRange } from '../graph/build.ts';
import type { Node, NodeOf } from '../graph/node.ts';
import { bitLength, magnitudeOf, spanning, union } from '../graph/range.ts';
import { type Pass, rewrite } from './rewrite.ts';

/** One conditional shift for each bit of the distance. */
function shiftByStage(node: NodeOf<'pointwise'>): Node {
  const [value, distance] = node.operands;
  if (distance.kind === 'constant') return node;
  const bound = union(value.range, node.range);
  let shifted = value;
  for (let step = 1; step <= distance.range.max; step *= 2) {
    const further = pointwise(node.operator, shifted, step);
    shifted = withRange(
      pointwise('select', pointwise('and', distance, step), further, shifted),
      bound,
    );
  }
  return shifted;
}

/** A binary search for the highest set bit. */
function countBits({ operands: [value] }: NodeOf<'pointwise'>): Node {
  let rest = pointwise('max', value, 0);
  let count = constant(0, value.size);
  for (const step of [16, 8, 4, 2, 1].filter((bits) => 2 ** bits <= value.range.max)) {
    const isLong = pointwise('lessThan', 2 ** step - 1, rest);
    const shorter = pointwise('select', isLong, pointwise('shiftRight', rest, step), rest);
    rest = withRange(shorter, spanning(0, 2 ** step - 1));
    count = pointwise('add', count, pointwise('select', isLong, step, 0));
  }
  return pointwise('add', count, rest);
}

/** Finds the root a bit at a time, keeping what is left of the square. */
function extractRoot({ operands: [value], range }: NodeOf<'pointwise'>): Node {
  let rest = pointwise('max', value, 0);
  let root = constant(0, value.size);
  for (let bit = bitLength(range.max) - 1; bit >= 0; bit--) {
    const growth = pointwise('add', pointwise('shiftLeft', root, bit + 1), 4 ** bit);
    const tooBig = pointwise('lessThan', rest, growth);
    rest = withRange(pointwise('select', tooBig, rest, pointwise('sub', rest, growth)), rest.range);
    root = pointwise('add', root, pointwise('select', tooBig, 0, 2 ** bit));
  }
  return root;
}

/** Minus the magnitude, which unlike the magnitude always fits 32 bits. */
function negativeMagnitude(value: Node): Node {
  const negated = pointwise('sub', 0, pointwise('max', value, 0));
  return pointwise('add', pointwise('min', value, 0), negated);
}

/** Restoring division, on negative magnitudes. */
function divideLongHand({ operands: [dividend, divisor], range }: NodeOf<'pointwise'>): Node {
  const bound = spanning(-magnitudeOf(dividend.range), 0);
  const step = withRange(negativeMagnitude(divisor), spanning(-magnitudeOf(divisor.range), 0));
  let rest = withRange(negativeMagnitude(dividend), bound);
  let quotient = constant(0, dividend.size);
  for (let bit = bitLength(magnitudeOf(range)) - 1; bit >= 0; bit--) {
    // rest <= step * 2^bit, asked in a way that cannot overflow.
    const goes = pointwise(
      'lessThan',
      pointwise('shiftRight', pointwise('add', rest, 2 ** bit - 1), bit),
      pointwise('add', step, 1),
    );
    const reduced = pointwise('sub', rest, pointwise('shiftLeft', step, bit));
    rest = withRange(pointwise('select', goes, reduced, rest), bound);
    quotient = pointwise('sub', quotient, pointwise('shiftLeft', goes, bit));
  }
  const signsDiffer = pointwise('lessThan', pointwise('xor', dividend, divisor), 0);
  const signed = pointwise('select', signsDiffer, quotient, pointwise('sub', 0, quotient));
  return pointwise('select', divisor, signed, 0);
}

const EXPANSIONS = {
  shiftLeft: shiftByStage,
  shiftRight: shiftByStage,
  bitLength: countBits,
  sqrt: extractRoot,
  divide: divideLongHand,
};

/** A pass that writes out the given operators. Shifts by a constant stay. */
export function expandArithmetic(...operators: (keyof typeof EXPANSIONS)[]): Pass {
  return (graph) =>
    rewrite(graph, (node) => {
      if (node.kind !== 'pointwise') return undefined;
      const operator = operators.find((each) => each === node.operator);
      return operator && EXPANSIONS[operator](node);
    });
}
