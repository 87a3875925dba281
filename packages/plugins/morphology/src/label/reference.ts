import { IntList } from '../host-stages/int-list.ts';
import type { Connectivity, Mask } from '../masks/foreground.ts';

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

export function referenceComponents(input: ComponentsInput): Components {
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
