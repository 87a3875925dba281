import type { Processor } from '@stripline/core/sdk';
import type { Mask } from '../../masks/foreground.ts';
import { type Components, type ComponentsInput, referenceComponents } from '../reference.ts';
import { countProgram } from './count-program.ts';
import { EDGE_TABLE } from './find-runs.ts';
import { labelProgram, scratchFor, WIDEST_VECTOR } from './label-program.ts';

/** Up to this size the program's offsets fit 31 bits, and its arrays fit WebAssembly's memory. */
const MOST_PIXELS = 2 ** 27;

/** No fewer than the mask's runs. Room for the worst case would be six times the mask. */
async function mostRuns({ height, data }: Mask, processor: Processor): Promise<number> {
  const counts = new Int32Array(WIDEST_VECTOR / Int32Array.BYTES_PER_ELEMENT);
  await processor.vector(countProgram, {
    inputs: [data],
    outputs: [counts],
    numbers: [data.length],
  });
  // The count misses runs at the start of a row, and those in the last vector.
  return counts.reduce((total, count) => total + count, height + WIDEST_VECTOR);
}

export async function componentsOnCpu(
  input: ComponentsInput,
  processor: Processor,
): Promise<Components> {
  const { mask, connectivity, room } = input;
  if (mask.width < WIDEST_VECTOR || mask.data.length > MOST_PIXELS) {
    return referenceComponents(input);
  }
  const count = new Int32Array(1);
  await processor.vector(labelProgram, {
    inputs: [mask.data, EDGE_TABLE],
    outputs: [room, count, ...scratchFor(mask, await mostRuns(mask, processor))],
    numbers: [mask.width, mask.height, connectivity === 8 ? 1 : 0],
  });
  return { labels: room, count: count[0] };
}
