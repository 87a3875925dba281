// Jobs and items as clients see them: what is stored, and what is happening now.

import type { Fault, Item, ItemQuery, JobSummary, State } from '../batch/contract.ts';
import type { ItemRecord, JobRecord } from './records.ts';
import type { JobStore } from './store.ts';

/** What only the running daemon knows of a job. */
export interface Live {
  /** The daemon that is on each item, by its position. */
  readonly running: ReadonlyMap<number, string>;
  readonly itemsPerSecond: number | null;
  readonly hindrance: Fault | undefined;
}

export function summaryOf(
  job: JobRecord,
  { running, itemsPerSecond, hindrance }: Live,
): JobSummary {
  const { id, phase, total, done, failed, createdAt, endedAt } = job;
  const isOver = phase !== 'active' && phase !== 'planning';
  const underWay = running.size + done + failed > 0 ? 'running' : 'queued';
  const error = job.error ?? hindrance;
  return {
    id,
    op: job.request.op,
    state: isOver ? phase : underWay,
    total,
    done,
    failed,
    running: running.size,
    createdAt,
    endedAt,
    itemsPerSecond,
    secondsLeft: itemsPerSecond && Math.round((total - done - failed) / itemsPerSecond),
    error: error ? { code: error.code, message: error.message, hint: error.hint } : null,
  };
}

function stateOf({ state, position }: ItemRecord, job: JobRecord, { running }: Live): State {
  if (state !== 'queued') return state;
  if (running.has(position)) return 'running';
  return job.phase === 'cancelled' ? 'cancelled' : 'queued';
}

export function itemOf(item: ItemRecord, job: JobRecord, live: Live): Item {
  const { position, inputs, outputs, attempts, attempt } = item;
  const state = stateOf(item, job, live);
  return {
    position,
    input: inputs[0] ?? null,
    output: Object.values(outputs)[0] ?? null,
    state,
    backend: attempt?.backend ?? null,
    worker: (state === 'running' ? live.running.get(position) : attempt?.worker) ?? null,
    error: attempt?.error ?? null,
    attempts,
    ms: attempt?.ms ?? null,
  };
}

export function itemsOf(store: JobStore, job: JobRecord, live: Live, query: ItemQuery): Item[] {
  const { state, offset, limit } = query;
  const view = (item: ItemRecord): Item => itemOf(item, job, live);
  if (state === undefined) return store.items(job.id, { from: offset, limit }).map(view);
  if (state === 'done' || state === 'failed') {
    return store.items(job.id, { state, skip: offset, limit }).map(view);
  }
  if (state === 'running') {
    const positions = [...live.running.keys()].toSorted((a, b) => a - b);
    const items = positions.flatMap((from) => store.items(job.id, { from, limit: 1 })).map(view);
    return items.filter((item) => item.state === state).slice(offset, offset + limit);
  }
  const page = { state: 'queued', skip: offset, limit: limit + live.running.size } as const;
  const items = store.items(job.id, page).map(view);
  return items.filter((item) => item.state === state).slice(0, limit);
}
