// A child process of the daemon. It runs one request at a time, and borrows boards as any client does.

import { asStriplineError, type ErrorRecord } from '@stripline/core/errors';
import { borrowPort } from '../control/borrow-port.ts';
import { builtInRegistry } from '../service/built-ins.ts';
import type { ListRequest, RunRequest } from '../service/contract.ts';
import { LocalService } from '../service/local-service.ts';

export type Order =
  | { readonly method: 'list'; readonly request: ListRequest }
  | { readonly method: 'run'; readonly request: RunRequest };

export type Delivery = { readonly answer: unknown } | { readonly error: ErrorRecord };

const builtIn = builtInRegistry(borrowPort);
let cancellation = new AbortController();

async function carryOut(order: Order): Promise<Delivery> {
  // A new service reads users' files afresh, so that an edit takes effect.
  const service = new LocalService(builtIn);
  cancellation = new AbortController();
  try {
    process.chdir(order.request.folder);
    if (order.method === 'list') return { answer: await service.list(order.request) };
    return { answer: await service.run(order.request, { signal: cancellation.signal }) };
  } catch (error) {
    return { error: asStriplineError(error).toJSON() };
  }
}

process.on('disconnect', () => process.exit());
process.on('message', (message: Order | 'cancel') => {
  if (message === 'cancel') cancellation.abort();
  else void carryOut(message).then((delivery) => process.send?.(delivery));
});
