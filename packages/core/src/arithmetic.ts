/** It is never negative. */
export function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? Math.abs(a) : greatestCommonDivisor(b, a % b);
}

/** To the nearest whole number, with ties to the even one. */
export function roundHalfEven(value: number): number {
  const nearest = Math.round(value);
  return nearest - value === 0.5 && nearest % 2 !== 0 ? nearest - 1 : nearest;
}

/** Their total, added from the first to the last. */
export function sumOf(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

/**
 * Numbers from 0 up to, and not including, 1, which are the same for the same whole `seed`
 * (Marsaglia, "Xorshift RNGs").
 */
export function randomFractions(seed: number): () => number {
  // A small state would start with small numbers, and one of 0 would never change.
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  return () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) / 2 ** 32;
  };
}
