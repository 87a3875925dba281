import { setImmediate } from 'node:timers/promises';
import type { OperationContext, Progress } from '@stripline/core/sdk';

const LONGEST_SLICE_MS = 100;

/** Runs work that yields its progress. It returns to the event loop at times, so that it can be cancelled. */
export async function inSlices<Value>(
  work: Generator<Progress, Value>,
  context: OperationContext,
): Promise<Value> {
  let sliceStart = performance.now();
  for (let step = work.next(); ; step = work.next()) {
    if (step.done) return step.value;
    if (performance.now() - sliceStart < LONGEST_SLICE_MS) continue;
    context.progress(step.value);
    await setImmediate();
    context.signal.throwIfAborted();
    sliceStart = performance.now();
  }
}
