import { defineRegisters } from '@stripline/core/sdk';

export const TABLE = defineRegisters({
  registers: {
    alpha: 0,
    beta: 1,
    match: 2,
    threshold: 3,
    initVariance: 4,
    minVariance: 5,
    packed: 6,
  },
});

/**
 * A word is one wide pixel or two packed ones: red, green, blue and the model in, the model out.
 */
export const WORD_BYTES = { input: 22, output: 19 } as const;
export const PIXELS_PER_WORD = { wide: 1, packed: 2 } as const;
