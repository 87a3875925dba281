// A child process of the daemon. It runs one request at a time, and borrows boards as any client does.

import { Worker } from 'node:worker_threads';
import { asStriplineError, type ErrorRecord } from '@stripline/core/errors';
import { borrowPort } from '../control/borrow-port.ts';
import { builtInRegistry } from '../service/built-ins.ts';
import { hasLoadedUserCode } from '../service/catalogue.ts';
import type { ExplainRequest, ListRequest, RunRequest } from '../service/contract.ts';
import { LocalService } from '../service/local-service.ts';

export type Order =
  | { readonly method: 'list'; readonly request: ListRequest }
  | { readonly method: 'explain'; readonly request: ExplainRequest }
  | { readonly method: 'run'; readonly request: RunRequest };

type Answer = { readonly answer: unknown } | { readonly error: ErrorRecord };

/** A child that has loaded users' code is not used again, so that their edits always take effect. */
export type Delivery = Answer & { readonly isSpent: boolean };

const builtIn = builtInRegistry(borrowPort);
let cancellation = new AbortController();

async function carryOut(order: Order): Promise<Answer> {
  const service = new LocalService(builtIn);
  cancellation = new AbortController();
  try {
    process.chdir(order.request.folder);
    if (order.method === 'list') return { answer: await service.list(order.request) };
    if (order.method === 'explain') return { answer: await service.explain(order.request) };
    return { answer: await service.run(order.request, { signal: cancellation.signal }) };
  } catch (error) {
    return { error: asStriplineError(error).toJSON() };
  }
}

new Worker(new URL('watchdog.js', import.meta.url), { workerData: process.ppid }).unref();
process.on('disconnect', () => process.exit());
process.on('message', (message: Order | 'cancel') => {
  if (message === 'cancel') cancellation.abort();
  else {
    void carryOut(message).then((answer) =>
      process.send?.({ ...answer, isSpent: hasLoadedUserCode() }),
    );
  }
});
