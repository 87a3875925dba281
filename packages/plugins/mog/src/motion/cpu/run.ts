import { type Image, type Processor, RecentCache, remember, type Size } from '@stripline/core/sdk';
import { partitionsOf, type SearchInput, type SearchOutput } from '../blocks.ts';
import { phasesProgram } from './phases-program.ts';
import { Plan } from './plan.ts';
import { GROUP, scratchVectors } from './search-program.ts';

const plans = new RecentCache<string, Plan>(8);

async function phasesOf(
  { width, height, data }: Image,
  block: Size,
  plan: Plan,
  processor: Processor,
): Promise<Uint8Array> {
  const planes = new Uint8Array(block.width * block.height * plan.planeBytes + 2 * plan.margin);
  await processor.vector(phasesProgram, {
    inputs: [data],
    outputs: [planes.subarray(plan.margin)],
    numbers: [width, height, block.width, block.height, plan.columns, plan.planeBytes],
    parts: block.height,
  });
  return planes;
}

function matchesOf(
  results: Uint16Array,
  partitions: number,
  { lanes, moves, blockLanes }: Plan,
): Int32Array {
  const matches = new Int32Array(3 * partitions * blockLanes.length);
  let at = 0;
  for (const lane of blockLanes) {
    for (let partition = 0; partition < partitions; partition++) {
      const move = moves[results[(2 * partition + 1) * lanes + lane]];
      matches[at++] = move.x;
      matches[at++] = move.y;
      matches[at++] = results[2 * partition * lanes + lane];
    }
  }
  return matches;
}

export async function searchOnCpu(input: SearchInput, processor: Processor): Promise<SearchOutput> {
  const { previous, current, block, range, variable } = input;
  const shape = { block, range, variable };
  const frame = { width: current.width, height: current.height };
  const plan = remember(plans, JSON.stringify([frame, shape]), () => new Plan(frame, shape));
  const partitions = partitionsOf(shape).length;
  const results = new Uint16Array(2 * partitions * plan.lanes);
  const frames = [
    await phasesOf(previous, block, plan, processor),
    await phasesOf(current, block, plan, processor),
  ];
  await processor.vector(plan.program, {
    inputs: [...frames, ...plan.tables],
    outputs: [results],
    scratchBytes: GROUP * scratchVectors(shape).end,
    numbers: [plan.lanes],
    parts: plan.lanes / GROUP,
  });
  return { matches: matchesOf(results, partitions, plan), skipped: 0 };
}
