import { chmod, mkdir, rm, stat } from 'node:fs/promises';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { failure, systemCodeOf } from '@stripline/core/errors';
import { daemonStatus } from '../control/lifecycle.ts';
import { socketPath } from '../control/paths.ts';

/** A lock this old was left by a daemon that died while starting. */
const STALE_LOCK_MS = 15_000;
const POLL_MS = 25;

/** Making a folder succeeds for exactly one process. */
async function takeLock(lock: string): Promise<void> {
  for (;;) {
    try {
      return await mkdir(lock);
    } catch (error) {
      if (systemCodeOf(error) !== 'EEXIST') throw error;
    }
    const madeAt = (await stat(lock).catch(() => undefined))?.mtimeMs ?? Date.now();
    if (Math.abs(Date.now() - madeAt) > STALE_LOCK_MS) {
      await rm(lock, { recursive: true, force: true });
    }
    await sleep(POLL_MS);
  }
}

async function refuseIfRunning(): Promise<void> {
  const status = await daemonStatus();
  if (!status.running) return;
  const message = `This home has a daemon, process ${status.pid}.`;
  throw failure('daemon-running', message, 'Stop it with "stripline daemon stop".');
}

/** Listens on this home's socket, in place of any that a dead daemon left. */
export async function claimSocket(listen: (path: string) => Promise<unknown>): Promise<unknown> {
  const socket = socketPath();
  if (process.platform === 'win32') return refuseIfRunning().then(() => listen(socket));
  await mkdir(dirname(socket), { recursive: true });
  await chmod(dirname(socket), 0o700);
  await takeLock(`${socket}.lock`);
  try {
    await refuseIfRunning();
    await rm(socket, { force: true });
    return await listen(socket);
  } finally {
    await rm(`${socket}.lock`, { recursive: true, force: true });
  }
}
