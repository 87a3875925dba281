import { defineRegisters } from '@stripline/core/sdk';
import { ALU_NAMES } from '../pixel.ts';

/** A word in has X1 in its low nine bits and X2 in the next nine. A word out is one s16. */
export const [INPUT_BYTES, OUTPUT_BYTES] = [3, 2];

export const MAP_TABLE = defineRegisters({
  registers: {
    lastColumn: 0,
    lastRow: 1,
    /** The pixels that are returned and measured. */
    firstKeptColumn: 2,
    lastKeptColumn: 3,
    firstKeptRow: 4,
    lastKeptRow: 5,
    /** How many words the strip sends. */
    wordsLow: 6,
    wordsHigh: 7,
    /** Any write latches the windows and starts a strip. */
    start: 8,
    /** Read only. */
    status: 9,
    /** A stage's registers are these plus `stageStride` times its number. */
    instruction: 0x100,
    constant1: 0x101,
    constant2: 0x102,
    /** Shifts a weight into the next window, even during a strip. */
    weight: 0x103,
    stageStride: 4,
  },
  fields: {
    maximum: { low: 0, bits: 1 },
    busToAlu2: { low: 1, bits: 1 },
    arrayOn: { low: 2, bits: 1 },
    ignoresBorder: { low: 3, bits: 1 },
    busOn: { low: 4, bits: 1 },
    alu1: { low: 5, bits: 4 },
    alu2: { low: 9, bits: 4 },
  },
  choices: { alu1: ['bypass', ...ALU_NAMES] },
});
