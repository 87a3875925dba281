// What it takes to part two shifters by inserting space.

import type { Axis } from './frame.ts';
import type { PhaseRules } from './rules.ts';
import type { Shifters } from './shifters.ts';

/** A cut at `c` moves whatever lies beyond `c`. Any from `from` up to but not `to` parts the pair. */
export interface Separation {
  readonly from: number;
  readonly to: number;
  /** The space needed. */
  readonly width: number;
}

/** The part of the layer that a shifter moves with, and the span that it has once it is unclipped. */
function extentOf(shifters: Shifters, shifter: number, axis: Axis, depth: number) {
  if (shifters.axisOf(shifter) !== axis) {
    const span = [shifters.low(shifter, axis), shifters.high(shifter, axis)];
    return { anchor: span, span };
  }
  const base = shifters.base(shifter);
  return {
    anchor: [base, base],
    span: shifter % 2 === 0 ? [base - depth, base] : [base, base + depth],
  };
}

/** Its range is empty if no cut across this axis can move the one without the other. */
export function separationOf(
  shifters: Shifters,
  a: number,
  b: number,
  axis: Axis,
  rules: PhaseRules,
): Separation {
  const one = extentOf(shifters, a, axis, rules.shifterWidth);
  const other = extentOf(shifters, b, axis, rules.shifterWidth);
  const [near, far] = one.anchor[0] <= other.anchor[0] ? [one, other] : [other, one];
  const aside = Math.max(0, shifters.gap(a, b, 1 - axis));
  const clear = Math.sqrt(rules.shifterSpace ** 2 - aside ** 2);
  return {
    from: near.anchor[1],
    to: far.anchor[0],
    width: Math.ceil(clear - (far.span[0] - near.span[1])),
  };
}
