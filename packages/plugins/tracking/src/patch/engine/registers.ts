import { defineRegisters } from '@stripline/core/sdk';

/** Fractions are in 65,536ths, and a step is a whole part and a fraction. */
export const TABLE = defineRegisters({
  registers: {
    lastSourceColumn: 0,
    lastColumn: 1,
    lastRow: 2,
    startX: 3,
    stepX: 4,
    stepXFraction: 5,
    startY: 6,
    stepY: 7,
    stepYFraction: 8,
  },
});
