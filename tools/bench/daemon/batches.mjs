// A daemon in the benchmark's folder, and batches on it that are timed from outside.

import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  daemonStatus,
  startDaemon,
  stopDaemon,
  submitBatch,
  waitForJob,
} from '@stripline/daemon/control';
import { call, folder, secondsSince } from '../commands.mjs';

const HEALTH_PERIOD_MS = 50;
const DEADLINE_SECONDS = 600;

// The client finds its daemon by this.
process.env.STRIPLINE_HOME = folder;

async function finish(batch) {
  const { job } = await submitBatch({ folder, ...batch });
  const { state } = await waitForJob(job.id, { seconds: DEADLINE_SECONDS, onChange() {} });
  if (state !== 'done') throw new Error(`The job is ${state}.`);
}

async function slowestHealth(isOver) {
  let slowest = 0;
  while (!isOver()) {
    const started = performance.now();
    await daemonStatus();
    slowest = Math.max(slowest, performance.now() - started);
    await sleep(HEALTH_PERIOD_MS);
  }
  return slowest;
}

/** Runs one batch on a new daemon. The time includes planning it, and starting its workers. */
export async function timeBatch(batch, workers) {
  const { pid } = await startDaemon({ workers });
  // Or the batch's own flushes would wait for whatever was written before it.
  call('sync');
  let seconds;
  try {
    const started = performance.now();
    const running = finish(batch).finally(() => (seconds = secondsSince(started)));
    const [healthMs] = await Promise.all([slowestHealth(() => seconds !== undefined), running]);
    const [, peakKb] = /VmHWM:\s*(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'));
    return { seconds, healthMs, megabytes: peakKb / 1024 };
  } finally {
    await stopDaemon();
  }
}
