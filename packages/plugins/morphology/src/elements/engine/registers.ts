import { defineRegisters } from '@stripline/core/sdk';

export const MODE_FIELDS = {
  erodes: { low: 0, bits: 1 },
  wide: { low: 1, bits: 1 },
  chained: { low: 2, bits: 1 },
} as const;

/** `steps` has a bit for each of the offsets (-1, 0), (-1, -1), (0, -1) and (1, -1). */
export const STAGE_FIELDS = {
  steps: { low: 0, bits: 4 },
  defers: { low: 4, bits: 1 },
} as const;

/** A rectangle is four registers: left, right, top and bottom, with the far ends excluded. */
export const MORPHOLOGY_TABLE = defineRegisters({
  registers: {
    mode: 0,
    padding: 1,
    lastInBlock: 2,
    latency: 3,
    lastColumn: 4,
    inputLeft: 5,
    outputLeft: 9,
    /** Any write starts a strip. It reads as 1 until the strip ends. */
    run: 13,
    stages: 16,
  },
  fields: { ...MODE_FIELDS, ...STAGE_FIELDS },
});

export type Shape = Readonly<Record<'lengthBits' | 'lineBits' | 'stages', number>>;
