// What the host stages share.

import { setImmediate } from 'node:timers/promises';
import {
  createImage,
  type Image,
  type ImageShape,
  type OperationContext,
  sameShape,
  z,
} from '@stripline/core/sdk';

const LONGEST_SLICE_MS = 50;

export type Connectivity = 4 | 8;

export const connectivityParameter = z
  .literal([4, 8])
  .default(8)
  .describe('Pixels touch at their sides (4), or at their corners too (8)');

/** Room for an output: the caller's `into` if it fits and is no input. It may hold anything. */
export function outputFor(
  { into }: OperationContext,
  shape: ImageShape,
  ...inputs: Pick<Image, 'data'>[]
): Image {
  const isInput = inputs.some(({ data }) => data.buffer === into?.data.buffer);
  if (!into || isInput || !sameShape(into, shape)) return createImage(shape);
  const { width, height, channels, type, data } = into;
  return { width, height, channels, type, data };
}

/** Work that yields wherever it may be interrupted. */
export type Work<Value = void> = Generator<void, Value>;

/** Runs a host stage. A signal only aborts from the event loop, so long work returns there. */
export function runOnHost<Value>(
  context: OperationContext,
  stage: string,
  work: Work<Value>,
): Promise<Value> {
  return context.host(stage, async () => {
    let sliceStart = performance.now();
    for (;;) {
      context.signal.throwIfAborted();
      const step = work.next();
      if (step.done) return step.value;
      if (performance.now() - sliceStart < LONGEST_SLICE_MS) continue;
      await setImmediate();
      sliceStart = performance.now();
    }
  });
}
