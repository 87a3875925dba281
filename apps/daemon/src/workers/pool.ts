import { once, EventEmitter } from 'node:events';
import { availableParallelism } from 'node:os';
import type { Log } from '../server/log.ts';
import type { AnswerOf, Method, RequestOf } from './protocol.ts';
import { type Terms, Worker } from './worker.ts';

/** Many more than there are cores, since a request may spend its time waiting for a board. */
const MOST_AT_ONCE = 8 * availableParallelism();
const MOST_IDLE = 2;
/** A worker that has grown past this gives its memory back by ending. */
const LARGEST_IDLE_MB = 1024;
const STALENESS_SECONDS = 5;
const SWEEPING_MS = 10_000;

/** The workers for requests that someone is waiting for. Batches have their own. */
export class WorkerPool {
  readonly #log: Log;
  readonly #busy = new Set<Worker>();
  readonly #events = new EventEmitter().setMaxListeners(0);
  readonly #idle: Worker[] = [];
  #inHand = 0;
  #isClosed = false;

  constructor(log: Log) {
    this.#log = log;
  }

  call<Name extends Method>(
    method: Name,
    request: RequestOf<Name>,
    terms: Terms,
  ): Promise<AnswerOf<Name>> {
    return this.use((worker) => worker.call(method, request, terms), terms.signal);
  }

  async use<Result>(
    work: (worker: Worker) => Promise<Result>,
    signal?: AbortSignal,
  ): Promise<Result> {
    while (this.#inHand >= MOST_AT_ONCE) await once(this.#events, 'free', { signal });
    this.#inHand++;
    const worker = await this.#take();
    this.#busy.add(worker);
    try {
      return await work(worker);
    } finally {
      this.#busy.delete(worker);
      this.#takeBack(worker);
      this.#inHand--;
      this.#events.emit('free');
    }
  }

  /** Starts a worker ahead of need. */
  warm(): void {
    if (this.#idle.length === 0 && !this.#isClosed) this.#idle.push(new Worker(this.#log));
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    const workers = [...this.#idle, ...this.#busy];
    for (const worker of workers) worker.kill();
    await Promise.all(workers.map(({ ended }) => ended));
    // The calls in hand then sweep up what their workers were writing.
    const signal = AbortSignal.timeout(SWEEPING_MS);
    while (this.#inHand > 0 && !signal.aborted) {
      await once(this.#events, 'free', { signal }).catch(() => undefined);
    }
  }

  /** A process cannot unload code, so one whose plugins have been edited is replaced. */
  async #take(): Promise<Worker> {
    for (let worker; (worker = this.#idle.pop());) {
      const isStale =
        worker.hasUserCode &&
        (await worker.call('isStale', null, { seconds: STALENESS_SECONDS }).catch(() => true));
      if (worker.isAlive && !isStale) return worker;
      worker.kill();
    }
    return new Worker(this.#log);
  }

  #takeBack(worker: Worker): void {
    const isWanted = this.#idle.length < MOST_IDLE && !this.#isClosed;
    if (isWanted && worker.isAlive && worker.memoryMb < LARGEST_IDLE_MB) this.#idle.push(worker);
    else worker.kill();
    this.warm();
  }
}
