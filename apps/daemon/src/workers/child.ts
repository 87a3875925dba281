// A worker process of the daemon. It carries out one order at a time, and borrows boards as any
// client does.

import { setDraftPolicy } from '@stripline/core';
import { asStriplineError } from '@stripline/core/errors';
import { readError } from '@stripline/core/files';
import type { Progress } from '@stripline/core/sdk';
import type { PlannedItem } from '../batch/contract.ts';
import { borrowPort, nameHolder } from '../control/borrow-port.ts';
import { hasLoadedUserCode, hasStaleUserCode } from '../plugins/loaded.ts';
import { builtInRegistry } from '../service/built-ins.ts';
import type { Scope, Watcher } from '../service/contract.ts';
import { LocalService } from '../service/local-service.ts';
import { residentMb } from './processes.ts';
import type { Message, Methods, Order } from './protocol.ts';
import { watchParent } from './watch-parent.ts';

const PROGRESS_INTERVAL_MS = 100;

const builtIn = builtInRegistry(borrowPort);
const limitMemory = watchParent(Number(process.argv[2]));
let current = { batch: undefined as string | undefined, service: new LocalService(builtIn) };
let cancellation = new AbortController();
let planned: PlannedItem[] = [];

function tell(message: Message): void {
  process.send?.(message);
}

/** The service, in the client's folder, since plugins may name files of their own. */
function serviceIn({ folder }: Scope): LocalService {
  try {
    process.chdir(folder);
  } catch (error) {
    throw readError(`The working folder ${folder}`, error);
  }
  return current.service;
}

function methodsFor(watcher: Watcher): Methods {
  return {
    list: (request) => serviceIn(request).list(request),
    explain: (request) => serviceIn(request).explain(request),
    run: (request) => serviceIn(request).run(request, watcher),
    async preview(request) {
      const { preview } = await import('../service/preview.ts');
      return preview(serviceIn(request), request, watcher);
    },
    async boardInfo(request) {
      const { openBench } = await import('../bench/open.ts');
      const { registry } = await serviceIn(request).catalogue(request);
      const bench = await openBench(registry.engines);
      return bench.info(request.board).finally(() => bench.close());
    },
    async plan(request) {
      const { planBatch } = await import('../batch/plan.ts');
      const { items, warnings } = await planBatch(serviceIn(request), request);
      planned = items;
      return { total: items.length, warnings };
    },
    nextItems: async (count) => planned.splice(0, count),
    isStale: async () => hasStaleUserCode(),
  };
}

function progressTeller(): Watcher['onProgress'] {
  let toldAt = -Infinity;
  return (progress: Progress) => {
    if (performance.now() - toldAt < PROGRESS_INTERVAL_MS) return;
    toldAt = performance.now();
    tell({ kind: 'progress', progress });
  };
}

async function carryOut({ method, request, batch, ...order }: Order): Promise<unknown> {
  if (batch === undefined || batch !== current.batch) {
    current = { batch, service: new LocalService(builtIn) };
  }
  cancellation = new AbortController();
  nameHolder(batch === undefined ? 'a run' : `job ${batch}`);
  setDraftPolicy({ label: order.draftLabel, isDurable: batch !== undefined });
  limitMemory(order.memoryMb ?? 0);
  const methods = methodsFor({
    signal: cancellation.signal,
    onProgress: order.wantsProgress ? progressTeller() : undefined,
  });
  return methods[method](request as never);
}

async function deliver(order: Order): Promise<void> {
  const outcome = await carryOut(order).then(
    (answer) => ({ answer }),
    (error: unknown) => ({ error: asStriplineError(error).toJSON() }),
  );
  limitMemory(0);
  const delivery = { ...outcome, hasUserCode: hasLoadedUserCode(), memoryMb: residentMb() };
  tell({ kind: 'delivery', delivery });
}

process.on('message', (message: Order | 'cancel') => {
  if (message === 'cancel') cancellation.abort();
  else void deliver(message);
});
tell({ kind: 'ready' });
