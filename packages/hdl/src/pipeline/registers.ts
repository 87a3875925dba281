import { defineRegisters } from '@stripline/core/sdk';

/**
 * An instruction is four control values, at `program + 4 * address`: the fields below; a base
 * address, a lag or an immediate's low half; dx and dy or an immediate's high half; and a weight.
 */
export const PIPELINE_TABLE = defineRegisters({
  registers: {
    lastColumn: 0,
    lastRow: 1,
    lastStep: 2,
    lastInstruction: 3,
    /** Any write starts a strip. It reads as 1 until the strip ends. */
    run: 4,
    program: 0x8000,
  },
  fields: {
    opcode: { low: 0, bits: 4 },
    source: { low: 4, bits: 3 },
    border: { low: 7, bits: 2 },
    ringBits: { low: 9, bits: 4 },
    endsBody: { low: 13, bits: 1 },
    evenOnly: { low: 14, bits: 1 },
  },
  choices: {
    opcode: [
      'load',
      'add',
      'multiply',
      'min',
      'max',
      'and',
      'or',
      'xor',
      'shiftRight',
      'lessThan',
      'greaterThan',
      'equals',
      'store',
      'emit',
      'row',
    ],
    source: ['immediate', 'ring', 'cell', 'input', 'column', 'row'],
    border: ['replicate', 'reflect101', 'zero', 'skip'],
  },
});
