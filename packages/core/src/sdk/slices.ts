import { setImmediate } from 'node:timers/promises';
import type { OperationContext, Progress } from './operation.ts';

const LONGEST_SLICE_MS = 50;

/** Work that yields wherever it may be interrupted, with its progress if it knows that. */
export type Work<Value = void> = Generator<Progress | void, Value>;

/** Runs long work. A cancellation arrives only from the event loop, so it returns there at times. */
export async function inSlices<Value>(
  work: Work<Value>,
  context: Pick<OperationContext, 'signal' | 'progress'>,
): Promise<Value> {
  let sliceStart = performance.now();
  let latest: Progress | undefined;
  try {
    for (;;) {
      context.signal.throwIfAborted();
      const step = work.next();
      if (step.done) return step.value;
      if (step.value) latest = step.value;
      if (performance.now() - sliceStart < LONGEST_SLICE_MS) continue;
      if (latest) context.progress(latest);
      await setImmediate();
      sliceStart = performance.now();
    }
  } finally {
    // Work that was cut short runs its own `finally`.
    work.return(undefined as Value);
  }
}
