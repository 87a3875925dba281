/** Seeded 32-bit numbers, after Press et al., "Numerical Recipes". Only their high bits are good. */
export function noiseFrom(seed: number): () => number {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) >>> 0;
    return state;
  };
}
