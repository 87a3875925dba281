import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { failure, times } from '@stripline/core/sdk';
import { aligned } from '../compiler/commands.ts';
import type { Arena } from './arena.ts';
import type { Binary } from './binary.ts';
import { claimTicket, CONTROL, CONTROL_WORDS, runTicket, TICKET_WORDS } from './tickets.ts';
import type { WorkerSetup } from './worker.ts';

const START_DEADLINE_MS = 60_000;
const STRIP_DEADLINE_MS = 600_000;
/** The last strip is usually done sooner than a sleeping thread would wake. */
const SPIN_MS = 0.3;

/** Arena offsets of a strip's commands and regions, and the commands' length. */
export type Ticket = readonly [commands: number, regions: number, bytes: number];

interface Helper {
  readonly worker: Worker;
  readonly bell: Int32Array;
  readonly started: Promise<void>;
  isReady: boolean;
  lastBinary?: number;
}

function sharedWords(count: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4 * count));
}

function awaitHelpers(control: Int32Array): void {
  const sleepAt = performance.now() + SPIN_MS;
  while (Atomics.load(control, CONTROL.unfinished) > 0 && performance.now() < sleepAt);
  for (let left; (left = Atomics.load(control, CONTROL.unfinished)) > 0;) {
    const isLate =
      Atomics.wait(control, CONTROL.unfinished, left, STRIP_DEADLINE_MS) === 'timed-out';
    if (isLate) throw failure('timeout', 'A worker thread stopped answering.', 'Try --threads 1.');
  }
  if (Atomics.load(control, CONTROL.failed) === 0) return;
  throw failure(
    'kernel-fault',
    'Compiled code failed on a strip.',
    'Use --backend reference, and report it.',
  );
}

/** Worker threads that help the caller with its strips. They never keep the process alive. */
export class Pool {
  readonly #arena: Arena;
  readonly #control = sharedWords(CONTROL_WORDS);
  /** For rounds that no helper may join. */
  readonly #alone = sharedWords(CONTROL_WORDS);
  #helpers: Helper[] = [];

  constructor(arena: Arena) {
    this.#arena = arena;
  }

  /** How many of `wanted` threads could work right now, the caller's included. */
  available(wanted: number): number {
    return Math.min(wanted, 1 + this.#helpers.filter(({ isReady }) => isReady).length);
  }

  async grow(threads: number): Promise<void> {
    const missing = Math.max(0, threads - 1 - this.#helpers.length);
    times(missing, () => this.#helpers.push(this.#start(this.#helpers.length + 1)));
    await Promise.all(this.#helpers.slice(0, threads - 1).map(({ started }) => started));
  }

  /** Runs every ticket, and returns when all are done. */
  run(binary: Binary, tickets: readonly Ticket[], scratchBytes: number, threads: number): void {
    const arena = this.#arena;
    const linked = arena.link(binary);
    const [control, helpers] = threads > 1 ? [this.#control, this.#helpers] : [this.#alone, []];
    control[CONTROL.tickets] = this.#post(tickets);
    control[CONTROL.scratchBytes] = aligned(scratchBytes);
    control[CONTROL.scratch] = arena.allocate(aligned(scratchBytes) * (helpers.length + 1));
    control[CONTROL.threads] = threads;
    control[CONTROL.failed] = 0;
    control[CONTROL.unfinished] = tickets.length;

    // A helper still on its way out of the last round may claim a ticket, so all get the binary.
    for (const helper of helpers) {
      if (helper.lastBinary !== binary.id) helper.worker.postMessage(binary);
      helper.lastBinary = binary.id;
    }
    Atomics.store(control, CONTROL.unclaimed, tickets.length);
    for (const { bell } of helpers) {
      Atomics.store(bell, 0, 1);
      Atomics.notify(bell, 0);
    }
    for (let ticket; (ticket = claimTicket(control)) >= 0;) {
      runTicket(control, arena.view, () => linked, { ticket, thread: 0 });
    }
    awaitHelpers(control);
  }

  async close(): Promise<void> {
    const helpers = this.#helpers;
    this.#helpers = [];
    await Promise.all(helpers.map(({ worker }) => worker.terminate()));
  }

  /** Tickets are claimed from the last down, so the first is written last. */
  #post(tickets: readonly Ticket[]): number {
    const start = this.#arena.allocate(4 * TICKET_WORDS * tickets.length);
    const { view } = this.#arena;
    tickets.forEach((ticket, index) => {
      const offset = start + 4 * TICKET_WORDS * (tickets.length - 1 - index);
      ticket.forEach((word, at) => view.setUint32(offset + 4 * at, word, true));
    });
    return start;
  }

  #start(thread: number): Helper {
    const bell = sharedWords(1);
    const workerData: WorkerSetup = {
      thread,
      bell,
      memory: this.#arena.memory,
      control: this.#control,
    };
    const worker = new Worker(new URL('../../dist/runtime/worker.js', import.meta.url), {
      workerData,
      execArgv: [],
    });
    const greeted = once(worker, 'message', { signal: AbortSignal.timeout(START_DEADLINE_MS) });
    // If it fails to start, the other threads do its share.
    const helper: Helper = {
      worker,
      bell,
      isReady: false,
      started: greeted
        .then(
          () => void (helper.isReady = true),
          () => void worker.terminate(),
        )
        .finally(() => worker.unref()),
    };
    return helper;
  }
}
