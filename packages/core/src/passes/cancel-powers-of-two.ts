import { constant, pointwise, window } from '../graph/build.ts';
import type { Graph, Node, Window } from '../graph/node.ts';
import { constantOf, rewrite } from './rewrite.ts';

const DEEPEST_SEARCH = 6;

function trailingZeros(value: number): number {
  return value === 0 ? 31 : 31 - Math.clz32(value & -value);
}

function zeroBitsOfWeights({ taps }: Window): number {
  return trailingZeros(taps.reduce((bits, { weight }) => bits | weight, 0));
}

/** How many low bits of every value are plainly zero. */
function zeroBits(node: Node, depth = DEEPEST_SEARCH): number {
  if (node.kind === 'constant') return trailingZeros(node.value);
  if (depth === 0) return 0;
  const [a, b] = node.operands;
  if (node.kind === 'window' && node.reducer === 'sum') {
    return zeroBitsOfWeights(node) + zeroBits(a, depth - 1);
  }
  if (node.kind !== 'pointwise') return 0;
  if (node.operator === 'add' || node.operator === 'sub') {
    return Math.min(zeroBits(a, depth - 1), zeroBits(b, depth - 1));
  }
  if (node.operator === 'mul') return trailingZeros(constantOf(b) ?? 1);
  return node.operator === 'shiftLeft' ? (constantOf(b) ?? 0) : 0;
}

/** Divides by `2^bits` at the source, for `bits` up to `zeroBits(node)`. */
function divideExactly(node: Node, bits: number): Node {
  if (bits === 0) return node;
  if (node.kind === 'constant') return constant(node.value >> bits, node.size);
  const [a, b] = node.operands;
  if (node.kind === 'window') {
    const own = Math.min(bits, zeroBitsOfWeights(node));
    const taps = node.taps.map((tap) => ({ ...tap, weight: tap.weight >> own }));
    return window(divideExactly(a, bits - own), { ...node, taps });
  }
  if (node.kind !== 'pointwise') throw new Error(`A ${node.kind} has no factor to cancel.`);
  if (node.operator === 'shiftLeft') return pointwise('shiftLeft', a, b.range.min - bits);
  const first = node.operator === 'mul' ? a : divideExactly(a, bits);
  return pointwise(node.operator, first, divideExactly(b, bits));
}

function cancelInShift(value: Node, shift: number): Node | undefined {
  // With a a multiple of 2^k, (a + b) >> k is (a >> k) + (b >> k). Here b is the rounding term.
  const isSum = value.kind === 'pointwise' && value.operator === 'add' && zeroBits(value) < shift;
  const [multiple, rest] = isSum ? value.operands : [value, constant(0, value.size)];
  const bits = Math.min(zeroBits(multiple), shift);
  if (bits === 0) return undefined;
  const scaled = divideExactly(multiple, bits);
  const sum = pointwise('add', scaled, pointwise('shiftRight', rest, bits));
  return pointwise('shiftRight', sum, shift - bits);
}

/**
 * Cancels a factor of two in fixed-point weights against the shift that follows. Taps of 64, 128
 * and 64 become 1, 2 and 1, and the sum then fits narrower lanes.
 */
export function cancelPowersOfTwo(graph: Graph): Graph {
  return rewrite(graph, (node) => {
    if (node.kind !== 'pointwise' || node.operator !== 'shiftRight') return undefined;
    const shift = constantOf(node.operands[1]);
    return shift === undefined ? undefined : cancelInShift(node.operands[0], shift);
  });
}
