import { defineRegisters } from '@stripline/core/sdk';
import { BOUNDS } from '../blocks.ts';

/** `block`, `window` and `still` are each a pixel: the bottom right of that thing, from 0. */
export const TABLE = defineRegisters({
  registers: { mode: 0, block: 1, window: 2, still: 3 },
  fields: {
    bound: { low: 0, bits: 3 },
    variable: { low: 3, bits: 1 },
    column: { low: 0, bits: 6 },
    row: { low: 6, bits: 6 },
  },
  choices: { bound: BOUNDS },
});

export const RESULT_BYTES = 4;
