import { defineEngine, type Effort, implementKernel } from '@stripline/core/sdk';
import { countMoves, gridOf, type SearchInput } from '../blocks.ts';
import { blockSearch } from '../kernel.ts';
import { RESULT_BYTES, TABLE } from './registers.ts';

/** An array of four tile units, of 16 differences each, needs a chip of about this size. */
const CELLS_FOR_FOUR_UNITS = 20_000;
/** From the last step of a bound to the first of its SADs. */
const DECISION_CLOCKS = 5;

const MODULES = ['engine', 'scanner', 'sequencer', 'array', 'unit', 'bound', 'sad', 'partitions'];

function effortOf(input: SearchInput, { units }: Readonly<Record<'units', number>>): Effort {
  const { current, block, range, variable, bound } = input;
  const blocks = gridOf(current, block).length;
  const steps = 16 / units;
  const window = (block.width + 2 * range) * (block.height + 2 * range);
  const pixels = 2 * block.width * block.height + window;
  const perMove = variable && bound !== 'none' ? steps + DECISION_CLOCKS : 0;
  return {
    clocks: blocks * pixels * steps + countMoves(current, input) * perMove,
    linkBytes: blocks * pixels,
  };
}

export const motionEngine = defineEngine({
  name: 'motion',
  summary: 'Full-search block matching, with lossless pruning',
  module: 'motion_engine',
  sources: MODULES.map(
    (name) => new URL(`../../../assets/motion/motion_${name}.v`, import.meta.url),
  ),
  inputBytes: 1,
  outputBytes: RESULT_BYTES,
  registers: TABLE,
  parameters: { units: ({ logicCells }) => (logicCells >= CELLS_FOR_FOUR_UNITS ? 4 : 1) },
  kernels: [
    implementKernel(
      blockSearch,
      async (input, port) => (await import('./host.ts')).searchOnBoard(input, port),
      effortOf,
    ),
  ],
});
