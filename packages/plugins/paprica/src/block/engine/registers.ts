import { defineRegisters } from '@stripline/core/sdk';
import { BUILT_IN_GRAPHICS } from '../graphics.ts';
import { LOGIC } from '../instruction.ts';

/** An instruction's first control value. */
export const OPERAND_FIELDS = {
  target: { low: 0, bits: 6 },
  first: { low: 6, bits: 6 },
  graphic: { low: 12, bits: 4 },
};

/** Its second. A third, for `match`, is the address of its first template. */
export const OPERATION_FIELDS = {
  second: { low: 0, bits: 6 },
  logic: { low: 6, bits: 3 },
  accumulates: { low: 9, bits: 1 },
  action: { low: 10, bits: 2 },
  setsFlags: { low: 12, bits: 1 },
};

/** One row of a template, in one value. A row that demands nothing is left out. */
export const TEMPLATE_FIELDS = {
  /** From the left. */
  mustBeSet: { low: 0, bits: 5 },
  mustBeClear: { low: 5, bits: 5 },
  windowRow: { low: 10, bits: 3 },
  endsTemplate: { low: 13, bits: 1 },
  complemented: { low: 14, bits: 1 },
  endsUnion: { low: 15, bits: 1 },
};

export const PAPRICA_TABLE = defineRegisters({
  registers: {
    /** Cells beyond these read as 0. */
    lastColumn: 0,
    lastRow: 1,
    /** The cells that the flags speak of. Their rows are the ones that a store returns. */
    firstKeptColumn: 2,
    lastKeptColumn: 3,
    firstKeptRow: 4,
    lastKeptRow: 5,
    lastInstruction: 6,
    /** Any write runs the program on a tile. It reads as 1 until the flags have been sent. */
    run: 7,
    /** The entries of each of these tables are four indexes apart. */
    templates: 0x4000,
    program: 0x8000,
  },
  fields: { ...OPERAND_FIELDS, ...OPERATION_FIELDS, ...TEMPLATE_FIELDS },
  choices: {
    graphic: BUILT_IN_GRAPHICS.map(({ name }) => name.toLowerCase()),
    logic: LOGIC,
    /** `match` is `operate` with loaded templates. `load` fills the target; `store` sends `second`. */
    action: ['operate', 'match', 'load', 'store'],
  },
});
