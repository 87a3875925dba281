import { defineRegisters } from '@stripline/core/sdk';

/** The fields of a microcode instruction's first value. */
export const INSTRUCTION_FIELDS = {
  opcode: { low: 0, bits: 4 },
  source: { low: 4, bits: 3 },
  border: { low: 7, bits: 2 },
  ringBits: { low: 9, bits: 4 },
  endsBody: { low: 13, bits: 1 },
  evenOnly: { low: 14, bits: 1 },
  halved: { low: 15, bits: 1 },
} as const;

/** Of `arraySource` and `arraySink`. */
export const PLANE_FIELDS = {
  planeStreamed: { low: 0, bits: 1 },
  planeBanked: { low: 1, bits: 1 },
  planeHalved: { low: 2, bits: 1 },
  planeLastByte: { low: 3, bits: 2 },
  planeRowBits: { low: 5, bits: 4 },
} as const;

export const STENCIL_FIELDS = {
  members: { low: 0, bits: 9 },
  reducer: { low: 9, bits: 2 },
  stencilBorder: { low: 11, bits: 2 },
} as const;

export const OUTPUT_FIELDS = {
  nextMain: { low: 0, bits: 2 },
  nextRelayed: { low: 2, bits: 2 },
} as const;

export const UNIT_FIELDS = {
  action: { low: 0, bits: 3 },
  signal: { low: 3, bits: 2 },
} as const;

/**
 * An instruction is four control values, at `program + 4 * address`: its fields; a base address, a
 * lag or an immediate's low half; dx and dy or an immediate's high half; and a weight. A pointwise
 * unit of the array has three: its fields, and the halves of a constant.
 */
export const PIPELINE_TABLE = defineRegisters({
  registers: {
    lastColumn: 0,
    lastRow: 1,
    lastStep: 2,
    lastInstruction: 3,
    /** A write starts a strip on one of the chains. It reads as 1 until the strip ends. */
    run: 4,
    firstInstruction: 5,
    arraySource: 8,
    arraySourceBase: 9,
    arraySink: 10,
    arraySinkBase: 11,
    stages: 0x100,
    /** How far apart the registers of the array's stages are. */
    stageStride: 64,
    program: 0x8000,
    // From the start of each stage
    stageWeights: 0,
    stageStencil: 9,
    stageOutside: 10,
    stageOutputs: 11,
    stageUnits: 12,
    stageEnd: 36,
  },
  fields: {
    ...INSTRUCTION_FIELDS,
    ...PLANE_FIELDS,
    ...STENCIL_FIELDS,
    ...OUTPUT_FIELDS,
    ...UNIT_FIELDS,
    unitKind: { low: 0, bits: 3 },
    // The array's signed widths: of the planes between its stages, its weights, and a running value
    arraySignal: { low: 0, bits: 12 },
    arrayWeight: { low: 0, bits: 10 },
    arrayValue: { low: 0, bits: 26 },
  },
  choices: {
    run: ['folded', 'array'],
    reducer: ['sum', 'min', 'max'],
    /** `own` is a unit's constant, or a stage's result. */
    signal: ['own', 'centre', 'relayed'],
    action: ['pass', 'apply', 'subtract', 'subtractFrom', 'absolute', 'round'],
    unitKind: ['add', 'offset', 'round', 'multiply', 'shift', 'max', 'min'],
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
