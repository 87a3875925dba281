import { defineKernel, type Processor } from '@stripline/core/sdk';
import type { Mask } from '../foreground.ts';
import type { Connectivity } from '../host.ts';
import { IntList } from '../int-list.ts';
import { countProgram } from './count-program.ts';
import { EDGE_TABLE } from './find-runs.ts';
import { labelProgram, scratchFor, WIDEST_VECTOR } from './label-program.ts';

/** Up to this size the program's offsets fit 31 bits, and its arrays fit WebAssembly's memory. */
const MOST_PIXELS = 2 ** 27;

export interface ComponentsInput {
  readonly mask: Mask;
  readonly connectivity: Connectivity;
  /** Where the CPU form may write. The reference leaves it alone, so that the two can be compared. */
  readonly room: Int32Array;
}

export interface Components {
  readonly labels: Int32Array;
  readonly count: number;
}

/** Spreads the label of `seed` over its component. */
function fill(
  { mask, connectivity }: ComponentsInput,
  labels: Int32Array,
  seed: number,
  stack: IntList,
): void {
  const { width, height, data } = mask;
  stack.push(seed);
  while (stack.length > 0) {
    const at = stack.pop();
    const x = at % width;
    const y = (at - x) / width;
    for (let row = Math.max(y - 1, 0); row <= Math.min(y + 1, height - 1); row++) {
      const reach = connectivity === 8 || row === y ? 1 : 0;
      const last = row * width + Math.min(x + reach, width - 1);
      for (let next = row * width + Math.max(x - reach, 0); next <= last; next++) {
        if (data[next] === 0 || labels[next] !== 0) continue;
        labels[next] = labels[seed];
        stack.push(next);
      }
    }
  }
}

function reference(input: ComponentsInput): Components {
  const { data } = input.mask;
  const labels = new Int32Array(data.length);
  const stack = new IntList();
  let count = 0;
  for (let at = 0; at < data.length; at++) {
    if (data[at] === 0 || labels[at] !== 0) continue;
    labels[at] = ++count;
    fill(input, labels, at, stack);
  }
  return { labels, count };
}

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

export const components = defineKernel<ComponentsInput, Components>({
  name: 'label',
  reference,
  async cpu(input, processor) {
    const { mask, connectivity, room } = input;
    if (mask.width < WIDEST_VECTOR || mask.data.length > MOST_PIXELS) return reference(input);
    const count = new Int32Array(1);
    await processor.vector(labelProgram, {
      inputs: [mask.data, EDGE_TABLE],
      outputs: [room, count, ...scratchFor(mask, await mostRuns(mask, processor))],
      numbers: [mask.width, mask.height, connectivity === 8 ? 1 : 0],
    });
    return { labels: room, count: count[0] };
  },
});
