// What each operator costs after synthesis. The factors were fitted to Yosys's results.

import { type CurveName, type FloatFormat, polynomialTable } from '@stripline/core/passes';
import { times } from '@stripline/core/sdk';
import type { Chip } from '../../flow/chips.ts';
import { commonWord, type Read, type Value, type ValueOf, wordOf } from '../circuit/value.ts';
import { type Cost, totalOf } from './resources.ts';

const isConstant = ({ value }: Read): boolean => value.kind === 'constant';

/** A choice among so many words, for each of their bits. */
export function switchLogic(choices: number): number {
  return choices <= 2 ? choices - 1 : 0.8 * choices - 0.4;
}

function productCost(a: number, b: number, chip: Chip): Cost {
  if (chip.multipliers === 0) return { logic: 2.8 * a * b };
  if (Math.min(a, b) < 2) return { logic: Math.max(a, b) };
  const side = chip.family === 'ecp5' ? 18 : 16;
  // A last single bit is left to logic.
  const multipliers = Math.ceil((a - 1) / side) * Math.ceil((b - 1) / side);
  return { multipliers, logic: (multipliers - 1) * side };
}

/** Low bits that one operand lacks pass through an adder untouched. */
function adderLogic({ operator, bits, reads }: ValueOf<'pointwise'>, chip: Chip): number {
  const [left, right] = reads;
  const passed = operator === 'add' ? Math.max(left.shift, right.shift) : right.shift;
  const chain = Math.max(1, bits - passed);
  if (chip.family === 'ecp5') return chain + 3;
  // An iCE40's carry chain cannot invert what it subtracts.
  return chain + 1 + (operator === 'sub' && !isConstant(right) ? right.value.bits : 0);
}

export function comparisonLogic({ reads }: Value, chip: Chip): number {
  const { bits } = commonWord(reads.map(wordOf));
  if (chip.family === 'ecp5') return bits + 3;
  return reads.some(isConstant) ? bits : 1.6 * bits;
}

function pointwiseCost(value: ValueOf<'pointwise'>, chip: Chip): Cost {
  const { operator, bits, reads } = value;
  const compared = commonWord(reads.map(wordOf)).bits;
  const hasConstant = reads.some(isConstant);
  const comparison = comparisonLogic(value, chip);
  switch (operator) {
    case 'add':
    case 'sub':
      return { logic: adderLogic(value, chip) };
    case 'mul':
      return productCost(reads[0].value.bits, reads[1].value.bits, chip);
    case 'min':
    case 'max':
      return { logic: comparison + bits * (hasConstant ? 0.3 : 1) };
    case 'lessThan':
      return { logic: comparison };
    case 'equals':
      return { logic: compared * (hasConstant ? 0.35 : 0.7) };
    case 'abs':
      return { logic: 2.5 * bits };
    case 'select':
      return { logic: reads.slice(1).every(isConstant) ? 1 : bits };
    case 'shiftRight':
      return {};
    default:
      return { logic: hasConstant ? 0 : bits };
  }
}

function curveCost(name: CurveName, format: FloatFormat, chip: Chip): Cost {
  const { segments, segmentBits, places } = polynomialTable(name, format);
  const degree = segments[0].length - 1;
  const step = productCost(places + 3, format.fractionBits - segmentBits + 1, chip);
  const table = (degree + 1) * places * Math.max(0.3, segments.length / 16);
  return totalOf([{ logic: table + degree * places }, ...times(degree, () => step)]);
}

function realCost(value: ValueOf<'real'>, format: FloatFormat, chip: Chip): Cost {
  const significand = format.fractionBits + 1;
  const word = significand + format.exponentBits;
  // Most of a unit's registers take cells of their own on an iCE40.
  const words = (count: number): Cost => ({
    logic: count * word * (chip.family === 'ecp5' ? 1 : 1.15),
  });
  switch (value.operator) {
    case 'add':
    case 'sub':
      return words(20);
    case 'mul':
      return totalOf([words(4), productCost(significand, significand, chip)]);
    case 'divide':
      return totalOf([
        words(6),
        curveCost('reciprocal', format, chip),
        productCost(significand, significand + 5, chip),
      ]);
    case 'sqrt':
      return totalOf([words(3.5), curveCost('sqrt', format, chip)]);
    case 'log2':
      return totalOf([words(12), curveCost('log2', format, chip)]);
    case 'exp2':
      return totalOf([words(8), curveCost('exp2', format, chip)]);
    case 'fromInteger':
      return words(0.45 * value.reads[0].value.bits);
    case 'toInteger':
      return words(7);
    default:
      return words(value.reads.some(isConstant) ? 1.2 : 2);
  }
}

/** Without its registers, unless it is a pipelined unit. */
export function operatorCost(value: Value, format: FloatFormat | undefined, chip: Chip): Cost {
  switch (value.kind) {
    case 'pointwise':
      return pointwiseCost(value, chip);
    case 'real':
      return format ? realCost(value, format, chip) : {};
    case 'choice': {
      const constants = value.reads.filter(isConstant).length;
      const variables = Math.max(1, value.reads.length - constants);
      return { logic: value.bits * (switchLogic(variables) + 0.5 * Math.sign(constants)) };
    }
    case 'coordinate':
      return { logic: 2 * value.bits };
    default:
      return {};
  }
}
