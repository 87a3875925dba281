import { controlWord, lookUp, packFields } from '@stripline/core/sdk';
import { BUILT_IN_GRAPHICS, type Graphic, NOP } from '../graphics.ts';
import { type Instruction, LOGIC } from '../instruction.ts';
import type { Piece } from './pieces.ts';
import { OPERAND_FIELDS, OPERATION_FIELDS, PAPRICA_TABLE } from './registers.ts';
import { templateRowsOf, userGraphicsOf } from './templates.ts';
import type { Tile } from './tiles.ts';

type Action = (typeof PAPRICA_TABLE.choices.action)[number];

const { registers, choices } = PAPRICA_TABLE;
const VALUES_PER_ENTRY = 4;

function tableWords(register: number, entries: readonly (readonly number[])[]): number[] {
  return entries.flatMap((values, address) =>
    values.map((value, part) => controlWord(register + VALUES_PER_ENTRY * address + part, value)),
  );
}

function encode(instruction: Instruction, action: Action, setsFlags = false): number[] {
  const { target, graphic, first, logic, second, accumulates } = instruction;
  return [
    packFields(OPERAND_FIELDS, {
      target,
      first,
      graphic: Math.max(0, BUILT_IN_GRAPHICS.indexOf(graphic)),
    }),
    packFields(OPERATION_FIELDS, {
      second,
      logic: LOGIC.indexOf(logic),
      accumulates: Number(accumulates),
      action: choices.action.indexOf(action),
      setsFlags: Number(setsFlags),
    }),
  ];
}

/** As an operation, it clears the layer. */
function onLayer(layer: number, action: Action): number[] {
  const layers = { target: layer, first: layer, second: layer };
  return encode({ ...layers, graphic: NOP, logic: 'xor', accumulates: false }, action);
}

/** A piece's templates and program. The layers that it loads are `sent`, in that order, or clear. */
export function setupWords(piece: Piece, sent: readonly number[]): number[] {
  const { instructions, loads, stores, isLast } = piece;
  const templates: number[][] = [];
  const addresses = new Map<Graphic, number>();
  for (const graphic of userGraphicsOf(instructions)) {
    addresses.set(graphic, templates.length);
    templates.push(...templateRowsOf(graphic).map((value) => [value]));
  }
  const program = [
    ...sent.map((layer) => onLayer(layer, 'load')),
    ...loads.filter((layer) => !sent.includes(layer)).map((layer) => onLayer(layer, 'operate')),
    ...instructions.map((instruction, index) => {
      const setsFlags = isLast && index === instructions.length - 1;
      if (!addresses.has(instruction.graphic)) return encode(instruction, 'operate', setsFlags);
      return [...encode(instruction, 'match', setsFlags), lookUp(addresses, instruction.graphic)];
    }),
    ...stores.map((layer) => onLayer(layer, 'store')),
  ];
  return [
    ...tableWords(registers.templates, templates),
    ...tableWords(registers.program, program),
    controlWord(registers.lastInstruction, program.length - 1),
  ];
}

export function tileWords({ area, kept }: Tile): number[] {
  const [left, top] = [kept.x - area.x, kept.y - area.y];
  return [
    controlWord(registers.lastColumn, area.width - 1),
    controlWord(registers.lastRow, area.height - 1),
    controlWord(registers.firstKeptColumn, left),
    controlWord(registers.lastKeptColumn, left + kept.width - 1),
    controlWord(registers.firstKeptRow, top),
    controlWord(registers.lastKeptRow, top + kept.height - 1),
    controlWord(registers.run, 0),
  ];
}
