// The 9-bit pixel and its arithmetic, after Rubin's Morphological Array Processor.

/** Code 0x100: undefined, and below every other value. As a weight, it switches its cell off. */
export const MINUS_INFINITY = -256;
export const WHITE = 255;

/** Underflow stops at -255, so that it never makes a pixel undefined. */
function saturating(combine: (a: number, b: number) => number): (a: number, b: number) => number {
  return (a, b) =>
    a === MINUS_INFINITY || b === MINUS_INFINITY
      ? MINUS_INFINITY
      : Math.min(WHITE, Math.max(-WHITE, combine(a, b)));
}

/** The ALU's operations, in the order of their codes. `a` is the stream. */
export const ALU = {
  add: saturating((a, b) => a + b),
  sub: saturating((a, b) => a - b),
  rsub: saturating((a, b) => b - a),
  absdiff: saturating((a, b) => Math.abs(a - b)),
  min: (a, b) => Math.min(a, b),
  max: (a, b) => Math.max(a, b),
  eq: (a, b) => (a === b ? WHITE : 0),
  gt: (a, b) => (a > b ? WHITE : 0),
  lt: (a, b) => (a < b ? WHITE : 0),
  keep: (a, b) => (b > 0 ? a : MINUS_INFINITY),
  fill: (a, b) => (a === MINUS_INFINITY ? b : a),
} satisfies Record<string, (a: number, b: number) => number>;

export type AluName = keyof typeof ALU;

export const ALU_NAMES = Object.keys(ALU) as AluName[];
