import { defineRegisters } from '@stripline/core/sdk';

/** Bits of a register's index: a word for it is taken only once that unit is idle. */
export const AWAITS = { sweeper: 0x10, drainer: 0x20 } as const;

export const MODE = {
  wideInputs: { low: 0, bits: 1 },
  wideWeights: { low: 1, bits: 1 },
  pools: { low: 2, bits: 1 },
  strided: { low: 3, bits: 1 },
  flexiblePrefetch: { low: 4, bits: 1 },
  twoBuffers: { low: 5, bits: 1 },
} as const;

export const TABLE = defineRegisters({
  registers: {
    // Each load sends the input that follows to a memory, from the address given.
    loadMap: 0x00,
    loadWeights: 0x01,
    loadDepthwise: 0x02,

    /** Does nothing but wait. */
    awaitSweep: 0x10,
    mode: 0x11,
    lastTap: 0x12,
    lastWord: 0x13,
    lastColumn: 0x14,
    lastRow: 0x15,
    columnJump: 0x16,
    rowJump: 0x17,
    lineJump: 0x18,
    wordJump: 0x19,
    mapStart: 0x1a,
    weightStart: 0x1b,
    /** Starts a sweep. A 1 clears the sums first. */
    sweep: 0x1c,

    loadChannels: 0x20,
    lastByte: 0x21,
    lastCopy: 0x22,
    zeroPoint: 0x23,

    /** Swaps the output buffers, and sends the sums up to the address given. */
    drain: 0x30,
  },
  fields: { ...MODE, awaitsSweeper: { low: 4, bits: 1 }, awaitsDrainer: { low: 5, bits: 1 } },
});

export type Register = keyof typeof TABLE.registers;

/** A bias of four bytes, and a multiplier and a shift for each sign. */
export const CHANNEL_BYTES = 10;
