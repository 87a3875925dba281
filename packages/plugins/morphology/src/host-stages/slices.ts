import { setImmediate } from 'node:timers/promises';
import type { OperationContext } from '@stripline/core/sdk';

const LONGEST_SLICE_MS = 50;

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
