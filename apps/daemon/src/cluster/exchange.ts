// What daemons keep in Redis. None of it is the only copy: a job's home can always make it again.

import { remember } from '@stripline/core/sdk';
import { Queue } from 'bullmq';
import { Redis } from 'ioredis';
import type { Assignment } from '../jobs/attempt.ts';
import type { ItemOutcome, QueuedItem } from '../jobs/records.ts';

/** With a version, so that releases which disagree on these records never meet. */
export const PREFIX = 'stripline-1';
export const ITEMS_QUEUE = 'items';

const COMMAND_DEADLINE_MS = 10_000;
const RECONNECT_MS = 1000;
const LEAVES_NOTHING = { removeOnComplete: true, removeOnFail: true };

export interface SharedItem extends QueuedItem {
  /** The id of the home whose job it is. */
  readonly home: string;
  readonly job: string;
  /** Items of an earlier offer of the job are void. */
  readonly offer: string;
}

export interface Offer extends Assignment {
  readonly offer: string;
}

export interface Survey {
  /** The items that daemons are on, each with its daemon's name. */
  readonly taken: readonly (SharedItem & { readonly taker: string })[];
  /** Whether no item waits, and no outcome is on its way to this home. */
  readonly isDry: boolean;
}

export function outcomesQueue(home: string): string {
  return `outcomes-${home}`;
}

/** A client that keeps trying to connect. BullMQ's workers need one whose commands wait for that. */
export function connectTo(url: string, isPatient: boolean): Redis {
  const client = new Redis(url, {
    retryStrategy: () => RECONNECT_MS,
    ...(isPatient
      ? { maxRetriesPerRequest: null }
      : { maxRetriesPerRequest: 0, commandTimeout: COMMAND_DEADLINE_MS }),
  });
  // The commands that fail report it.
  return client.on('error', () => undefined);
}

/** One queue of items for all daemons; for each home, its offers and a queue of outcomes. */
export class Exchange {
  readonly #redis: Redis;
  readonly #queues = new Map<string, Queue>();

  constructor(url: string) {
    this.#redis = connectTo(url, false);
  }

  async publish(home: string, offer: Offer): Promise<void> {
    await this.#redis.hset(this.#offersKey(home), offer.id, JSON.stringify(offer));
  }

  async withdraw(home: string, job: string): Promise<void> {
    await this.#redis.hdel(this.#offersKey(home), job);
  }

  async offers(home: string): Promise<Offer[]> {
    const texts = await this.#redis.hvals(this.#offersKey(home));
    return texts.map((text) => JSON.parse(text) as Offer);
  }

  /** Nothing, if the item is void. */
  async offerOf({ home, job, offer }: SharedItem): Promise<Offer | undefined> {
    const text = await this.#redis.hget(this.#offersKey(home), job);
    const standing = JSON.parse(text ?? 'null') as Offer | null;
    return standing?.offer === offer ? standing : undefined;
  }

  /** An item that is still in the queue is not added twice. */
  async add(items: readonly SharedItem[]): Promise<void> {
    await this.#queue(ITEMS_QUEUE).addBulk(
      items.map((data) => ({
        name: 'item',
        data,
        opts: { ...LEAVES_NOTHING, jobId: `${data.offer}-${data.position}` },
      })),
    );
  }

  async report(home: string, outcome: ItemOutcome): Promise<void> {
    await this.#queue(outcomesQueue(home)).add('outcome', outcome, LEAVES_NOTHING);
  }

  /** Looks in the order that an item travels, so that none is missed on its way. */
  async survey(home: string): Promise<Survey> {
    const items = this.#queue(ITEMS_QUEUE);
    const waiting = await items.getWaitingCount();
    const active = await items.getActive();
    const outcomes = await this.#queue(outcomesQueue(home)).getJobCountByTypes('waiting', 'active');
    const taken = active
      .filter((job) => job?.data)
      .map(({ data, processedBy = '' }) => ({
        ...(data as SharedItem),
        taker: decodeURIComponent(processedBy),
      }));
    return { taken, isDry: waiting + outcomes === 0 };
  }

  close(): void {
    for (const queue of this.#queues.values()) queue.close().catch(() => undefined);
    this.#redis.disconnect();
  }

  #offersKey(home: string): string {
    return `${PREFIX}:offers:${home}`;
  }

  #queue(name: string): Queue {
    const options = { prefix: PREFIX, skipWaitingForReady: true, skipVersionCheck: true };
    return remember(this.#queues, name, () =>
      new Queue(name, { ...options, connection: this.#redis }).on('error', () => undefined),
    );
  }
}
