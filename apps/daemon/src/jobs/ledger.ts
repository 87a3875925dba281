import { setTimeout as sleep } from 'node:timers/promises';
import { flushToDisk } from '@stripline/core';
import { asStriplineError, type StriplineError } from '@stripline/core/errors';
import type { Log } from '../server/log.ts';
import type { ItemOutcome } from './records.ts';
import type { JobStore } from './store.ts';

const GATHERING_MS = 40;
const RETRY_MS = 1000;

interface Entry {
  readonly outcome: ItemOutcome;
  resolve(): void;
}

/**
 * Commits outcomes in groups, so that many share each wait for the disk. One that a crash catches
 * uncommitted only has its item run again.
 */
export class Ledger {
  /** Why the database cannot be written, while it cannot. The outcomes are kept until it can. */
  fault: StriplineError | undefined;
  readonly #store: JobStore;
  readonly #log: Log;
  readonly #onCommit: (outcomes: readonly ItemOutcome[]) => void;
  #entries: Entry[] = [];
  #writing: Promise<void> | undefined;
  #lastCommit = Promise.resolve();
  #isClosed = false;

  constructor(store: JobStore, log: Log, onCommit: (outcomes: readonly ItemOutcome[]) => void) {
    this.#store = store;
    this.#log = log;
    this.#onCommit = onCommit;
  }

  /** Settles once the outcome is on the disk. */
  record(outcome: ItemOutcome): Promise<void> {
    this.#writing ??= this.#writeAll();
    return new Promise((resolve) => this.#entries.push({ outcome, resolve }));
  }

  /** Settles once all that has been recorded so far has had its try at the disk. */
  async committed(): Promise<void> {
    if (this.#writing) await this.#commitInTurn();
  }

  close(): Promise<void> {
    this.#isClosed = true;
    return this.committed();
  }

  async #writeAll(): Promise<void> {
    do {
      await sleep(this.fault ? RETRY_MS : GATHERING_MS);
      if (!this.#isClosed) await this.#commitInTurn();
    } while (this.#entries.length > 0 && !this.#isClosed);
    this.#writing = undefined;
  }

  #commitInTurn(): Promise<void> {
    return (this.#lastCommit = this.#lastCommit.then(() => this.#commit(this.#entries.splice(0))));
  }

  async #commit(entries: readonly Entry[]): Promise<void> {
    if (entries.length === 0) return;
    const outcomes = entries.map(({ outcome }) => outcome);
    const folders = new Set(outcomes.flatMap((outcome) => outcome.folders));
    // A folder that has since been moved is its owner's business.
    await Promise.allSettled([...folders].map((folder) => flushToDisk(folder)));
    try {
      await this.#store.settle(outcomes);
      this.#onCommit(outcomes);
    } catch (error) {
      if (!this.fault) this.#log.error(asStriplineError(error).message);
      this.fault = asStriplineError(error);
      this.#entries = [...entries, ...this.#entries];
      return;
    }
    this.fault = undefined;
    for (const entry of entries) entry.resolve();
  }
}
