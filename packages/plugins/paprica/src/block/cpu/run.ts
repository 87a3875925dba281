// The CPU form of a block: its circuit, run on one cached band of rows after another.

import { type Processor, remember, sameSize } from '@stripline/core/sdk';
import type { Block, BlockInput, BlockOutput, Flags } from '../kernel.ts';
import { columnMask, confine, reservePlane } from '../plane.ts';
import { Band, BandPlan } from './band.ts';
import type { Gate } from './circuit.ts';
import { lowerBlock } from './lower.ts';
import { type Schedule, scheduleGates } from './schedule.ts';
import { withScratch } from './scratch.ts';

const schedules = new WeakMap<Block, Schedule>();
const plans = new WeakMap<Block, BandPlan>();

function planFor({ block, size }: BlockInput): BandPlan {
  const known = plans.get(block);
  if (known && sameSize(known.size, size)) return known;
  const schedule = remember(schedules, block, () => scheduleGates(lowerBlock(block)));
  const plan = new BandPlan(schedule, size);
  plans.set(block, plan);
  return plan;
}

/** Clears each flag that these rows disprove. */
function survey(flags: Flags, value: Uint32Array, before: Uint32Array, columns: Uint32Array): void {
  if (!flags.SET && !flags.RESET && !flags.NOCHANGE) return;
  let [clear, set, changed] = [0, 0, 0];
  for (let row = 0; row < value.length; row += columns.length) {
    for (let word = 0; word < columns.length; word++) {
      clear |= ~value[row + word] & columns[word];
      set |= value[row + word] & columns[word];
      changed |= (value[row + word] ^ before[row + word]) & columns[word];
    }
  }
  flags.SET &&= clear === 0;
  flags.RESET &&= set === 0;
  flags.NOCHANGE &&= changed === 0;
}

export function runInBands(input: BlockInput, processor: Processor): Promise<BlockOutput> {
  const { size, layers, valid, room = [] } = input;
  const plan = planFor(input);
  const [value, before, ...stores] = plan.schedule.results;
  const planes = stores.map((_, index) => room[index] ?? reservePlane(size));
  const flags = { SET: true, RESET: true, NOCHANGE: true };
  const [columns, bottom] = [columnMask(size, valid), valid.y + valid.height];
  return withScratch(plan.startOf(plan.schedule.slotCount), async (scratch) => {
    const band = new Band(plan, scratch);
    for (let first = valid.y, end = first; first < bottom; first = end) {
      end = Math.min(bottom, await band.run(layers, first, processor));
      const rowsOf = (gate: Gate): Uint32Array => band.rowsOf(gate, first, end);
      stores.forEach((gate, index) => planes[index].set(rowsOf(gate), first * plan.stride));
      survey(flags, rowsOf(value), rowsOf(before), columns);
    }
    return { planes: planes.map((plane) => confine(plane, size, valid)), flags };
  });
}
