import { controlWords, defineRegisters, type EnginePort } from '@stripline/core/sdk';

/** A word of either stream is this many 32-bit lanes. */
export const LANES = 7;
export const WORD_BYTES = 4 * LANES;

export type Port = EnginePort<'rowBits' | 'sliceBits' | 'windowBits' | 'lineBits'>;

/** `isFirst`, `isLast` and `isKept` are a voxel's flags. The first two have a bit for each axis. */
export const TABLE = defineRegisters({
  registers: {
    mode: 0,
    isCentral: 1,
    timestepLow: 2,
    timestepMiddle: 3,
    timestepHigh: 4,
    gain: 5,
    lastSample: 6,
    rowPitch: 7,
    slicePitch: 8,
    tileStartX: 9,
    tileStartY: 10,
    tileStartZ: 11,
    windowFirstX: 12,
    windowFirstY: 13,
    windowFirstZ: 14,
    windowLastX: 15,
    windowLastY: 16,
    windowLastZ: 17,
    windowRowPitch: 18,
    windowSlicePitch: 19,
  },
  fields: {
    mode: { low: 0, bits: 2 },
    isFirst: { low: 0, bits: 3 },
    isLast: { low: 3, bits: 3 },
    isKept: { low: 6, bits: 1 },
  },
  choices: { mode: ['window', 'tile', 'filter', 'sweep'] },
});

type Register = keyof typeof TABLE.registers;
type Mode = (typeof TABLE.choices.mode)[number];

/** The control words that set a mode and some registers. */
export function controlWordsFor(
  mode: Mode,
  values: Partial<Record<Register, number>> = {},
): number[] {
  return controlWords(TABLE, { mode: TABLE.choices.mode.indexOf(mode), ...values });
}

/** An output as lanes. Its bytes may lie at any offset, so they are copied. */
export function lanesOf(output: Uint8Array): Int32Array {
  return new Int32Array(new Uint8Array(output).buffer);
}
