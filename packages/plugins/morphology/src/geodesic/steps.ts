// A set number of geodesic steps. They are graphs, so they run on every back end.

import { setImmediate } from 'node:timers/promises';
import {
  bytesOf,
  defineGraph,
  type Image,
  type OperationContext,
  type Stage,
} from '@stripline/core/sdk';
import { parseElement } from '../elements/shapes.ts';
import { dilation, erosion } from '../elements/stages.ts';
import type { Growth } from './growth.ts';

/** Longer runs repeat one graph, so that compiling takes the same time for any number of steps. */
const STEPS_PER_GRAPH = 8;

const someSteps = defineGraph<Growth & { steps: number }>({
  name: 'geodesic',
  build([marker, mask], { mode, connectivity, steps }) {
    const element = { mask: parseElement(connectivity === 8 ? 'rect:3x3' : 'diamond:1') };
    const grow = mode === 'dilate' ? dilation : erosion;
    const limit = (stage: Stage): Stage => (mode === 'dilate' ? stage.min(mask) : stage.max(mask));
    let grown = limit(marker);
    for (let step = 0; step < steps; step++) grown = limit(grow(grown, element));
    return grown.saturate(mask.type);
  },
});

export async function takeSteps(
  marker: Image,
  mask: Image,
  growth: Growth,
  steps: number,
  context: OperationContext,
): Promise<Image> {
  let current = marker;
  let spare: Image | undefined;
  for (let left = steps; ; left -= STEPS_PER_GRAPH) {
    const isLast = left <= STEPS_PER_GRAPH;
    const settings = { ...growth, steps: Math.min(left, STEPS_PER_GRAPH) };
    const room = (isLast && context.into) || spare;
    const { output } = (await context.graph(someSteps, [current, mask], settings, room)).images;
    if (isLast || Buffer.compare(bytesOf(output.data), bytesOf(current.data)) === 0) return output;
    spare = current === marker ? undefined : current;
    current = output;
    // A signal only aborts from the event loop.
    await setImmediate();
  }
}
