// Users' templates, as the engine holds them.

import { groupBy, packFields } from '@stripline/core/sdk';
import { BUILT_IN_GRAPHICS, type Graphic, type Tap } from '../graphics.ts';
import type { Instruction } from '../instruction.ts';
import { TEMPLATE_FIELDS } from './registers.ts';

const WINDOW_REACH = 2;

/** The operators of these instructions whose templates must be loaded. */
export function userGraphicsOf(instructions: readonly Instruction[]): Graphic[] {
  const graphics = new Set(instructions.map(({ graphic }) => graphic));
  return [...graphics].filter((graphic) => !BUILT_IN_GRAPHICS.includes(graphic));
}

function bitsOf(taps: readonly Tap[]): number {
  return taps.reduce((bits, { dx }) => bits | (1 << (dx + WINDOW_REACH)), 0);
}

/** A control value for each row. The engine takes a clock over each. */
export function templateRowsOf({ templates }: Graphic): number[] {
  return templates.flatMap(({ taps, isComplemented }, index) => {
    const rows = taps.length > 0 ? [...groupBy(taps, ({ dy }) => dy)] : [[0, taps] as const];
    return rows.map(([dy, row], at) =>
      packFields(TEMPLATE_FIELDS, {
        mustBeSet: bitsOf(row.filter(({ isSet }) => isSet)),
        mustBeClear: bitsOf(row.filter(({ isSet }) => !isSet)),
        windowRow: dy + WINDOW_REACH,
        endsTemplate: Number(at === rows.length - 1),
        complemented: Number(isComplemented),
        endsUnion: Number(at === rows.length - 1 && index === templates.length - 1),
      }),
    );
  });
}
