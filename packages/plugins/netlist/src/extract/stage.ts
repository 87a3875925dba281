import { setImmediate } from 'node:timers/promises';
import type { OperationContext } from '@stripline/core/sdk';

/** Runs a host stage. It first returns to the event loop, so that the job can be cancelled. */
export async function stage<Value>(
  context: OperationContext,
  name: string,
  work: () => Value,
): Promise<Value> {
  context.progress({ label: name, done: 0 });
  await setImmediate();
  context.signal.throwIfAborted();
  return context.host(name, work);
}
