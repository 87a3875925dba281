// What a block costs on an engine, by the steps of its sequencer.

import type { Effort } from '@stripline/core/sdk';
import { BUILT_IN_GRAPHICS } from '../graphics.ts';
import { type Instruction, usesAccumulator } from '../instruction.ts';
import type { BlockInput } from '../kernel.ts';
import { type PapricaShape, piecesOf } from './pieces.ts';
import { templateRowsOf } from './templates.ts';
import { tilesOf } from './tiles.ts';

/** To fetch, decode and begin an instruction. An operation also reads two rows ahead. */
const [STARTING_CLOCKS, PRIMING_CLOCKS] = [3, 2];

/** Two reads and a write, the matching, and a read and a write of the accumulator. */
function clocksPerRow(instruction: Instruction): number {
  const { graphic } = instruction;
  const matching = BUILT_IN_GRAPHICS.includes(graphic) ? 1 : templateRowsOf(graphic).length;
  return 3 + matching + (usesAccumulator(instruction) ? 2 : 0);
}

/** It supposes that no layer is known to be clear. */
export function effortOf(input: BlockInput, shape: PapricaShape): Effort {
  let [clocks, rowsSent, rowsReturned] = [0, 0, 0];
  for (const piece of piecesOf(input.block, input.size, shape)) {
    const { instructions, loads, stores, isLast } = piece;
    const perRow = instructions.reduce((sum, each) => sum + clocksPerRow(each), Number(isLast));
    const programLength = loads.length + instructions.length + stores.length;
    const perTile = STARTING_CLOCKS * programLength + PRIMING_CLOCKS * instructions.length + 1;
    for (const { area, kept } of tilesOf(piece, input, shape)) {
      clocks += perRow * area.height + perTile;
      rowsSent += loads.length * area.height;
      rowsReturned += stores.length * kept.height;
    }
  }
  return {
    clocks: clocks + rowsSent + 2 * rowsReturned,
    linkBytes: (Math.max(rowsSent, rowsReturned) * shape.columns) / 8,
  };
}
