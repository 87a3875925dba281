import type { Figure, Node } from '@stripline/core/passes';
import { controlWord, lookUp, packFields } from '@stripline/core/sdk';
import type { BankLayout } from '../banks.ts';
import { INSTRUCTION_FIELDS, PIPELINE_TABLE } from '../registers.ts';
import type { Instruction, Place } from './instruction.ts';

const { registers, choices } = PIPELINE_TABLE;

/** All that turns places into numbers. */
export interface Placing {
  readonly firstInstruction: number;
  readonly rings: ReadonlyMap<Node, number>;
  /** The rings start here, and have this many columns. */
  readonly ringBase: number;
  readonly columns: number;
  readonly banks: BankLayout;
  readonly level: number;
  readonly scalars: ReadonlyMap<Figure, number>;
}

interface Encoded {
  readonly source: (typeof choices.source)[number];
  readonly operand: number;
  readonly border?: number;
  readonly ringBits?: number;
  readonly halved?: boolean;
}

function ringBases({ rings, ringBase, columns }: Placing): Map<Node, number> {
  const bases = new Map<Node, number>();
  let next = ringBase;
  for (const [node, bits] of rings) {
    bases.set(node, next);
    next += columns * 2 ** bits;
  }
  return bases;
}

function encodePlace(place: Place, placing: Placing, bases: ReadonlyMap<Node, number>): Encoded {
  switch (place.source) {
    case 'immediate':
      return { source: 'immediate', operand: place.value };
    case 'scalar':
      return { source: 'immediate', operand: lookUp(placing.scalars, place.figure) };
    case 'level':
      return { source: 'immediate', operand: placing.level };
    case 'cell':
      return { source: 'cell', operand: place.cell };
    case 'bank': {
      const { baseOf, rowBits } = placing.banks;
      const { plane, halved } = place;
      return { source: 'ring', operand: baseOf(plane), ringBits: rowBits, halved };
    }
    case 'ring':
      return {
        source: 'ring',
        operand: lookUp(bases, place.node) | ((place.dx & 0xff) << 16) | (place.dy << 24),
        border: choices.border.indexOf(place.border),
        ringBits: lookUp(placing.rings, place.node),
      };
    default:
      return { source: place.source, operand: 0 };
  }
}

/** Loads a program, and says where it is. */
export function encodeProgram(instructions: readonly Instruction[], placing: Placing): number[] {
  const { firstInstruction: first } = placing;
  const bases = ringBases(placing);
  const program = instructions.flatMap(({ opcode, place, weight, evenOnly }, at) => {
    const encoded = encodePlace(place, placing, bases);
    const { source, operand, border = 0, ringBits = 0, halved } = encoded;
    const head = packFields(INSTRUCTION_FIELDS, {
      opcode: choices.opcode.indexOf(opcode),
      source: choices.source.indexOf(source),
      border,
      ringBits,
      endsBody: Number((instructions.at(at + 1)?.opcode ?? 'row') === 'row'),
      evenOnly: Number(evenOnly),
      halved: Number(halved ?? false),
    });
    return [head, operand & 0xffff, operand >>> 16, weight].map((value, quarter) =>
      controlWord(registers.program + 4 * (first + at) + quarter, value),
    );
  });
  return [
    ...program,
    controlWord(registers.firstInstruction, first),
    controlWord(registers.lastInstruction, first + instructions.length - 1),
  ];
}
