import { SAMPLE_TYPES } from '../data/image.ts';
import { pointwise } from '../graph/build.ts';
import type { Graph, Node } from '../graph/node.ts';
import { constantOf, rewrite } from './rewrite.ts';

/** The shift of 16 comes first, since a processor takes the high half of a product for free. */
function byReciprocal(dividend: Node, divisor: number): Node | undefined {
  const largest = dividend.range.max;
  for (const shift of [16, ...Array(31).keys()]) {
    const factor = Math.ceil(2 ** shift / divisor);
    const isExact = largest * (factor * divisor - 2 ** shift) < 2 ** shift;
    if (isExact && largest * factor <= SAMPLE_TYPES.s32.max) {
      return pointwise('shiftRight', pointwise('mul', dividend, factor), shift);
    }
  }
  return undefined;
}

/**
 * Turns division by a constant into a multiplication and a shift, where the range makes that exact
 * (Granlund and Montgomery, "Division by invariant integers using multiplication").
 */
export function divideByConstants(graph: Graph): Graph {
  return rewrite(graph, (node) => {
    if (node.kind !== 'pointwise' || node.operator !== 'divide') return undefined;
    const [dividend, by] = node.operands;
    const divisor = constantOf(by) ?? 0;
    if (divisor < 1 || dividend.range.min < 0) return undefined;
    const shift = Math.log2(divisor);
    if (Number.isInteger(shift)) return pointwise('shiftRight', dividend, shift);
    return byReciprocal(dividend, divisor);
  });
}
