import { type ChildProcess, spawn } from 'node:child_process';
import { closeSync, existsSync, mkdirSync, openSync, readFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { failure, systemCodeOf } from '@stripline/core/errors';
import { writeError } from '@stripline/core/files';
import { callDaemon } from './http.ts';
import { logPath, socketPath } from './paths.ts';

const ANSWER_DEADLINE_MS = 10_000;
const CHANGE_DEADLINE_MS = 30_000;
const POLL_MS = 25;

export type DaemonStatus =
  | { readonly running: true; readonly pid: number; readonly socket: string }
  | { readonly running: false; readonly socket: string };

export async function daemonStatus(): Promise<DaemonStatus> {
  const socket = socketPath();
  const signal = AbortSignal.timeout(ANSWER_DEADLINE_MS);
  try {
    const { pid } = await callDaemon<{ pid: number }>('GET', '/v1/health', undefined, signal);
    return { running: true, pid, socket };
  } catch (error) {
    if (signal.aborted) {
      throw failure(
        'daemon-silent',
        `The daemon on ${socket} does not answer.`,
        `Its process id is in ${logPath()}; end it.`,
      );
    }
    if (systemCodeOf(error)) return { running: false, socket };
    throw error;
  }
}

async function waitUntil(
  running: boolean,
  isHopeless = (): boolean => false,
): Promise<DaemonStatus> {
  const deadline = performance.now() + CHANGE_DEADLINE_MS;
  for (;;) {
    const gaveUp = isHopeless() || performance.now() > deadline;
    const status = await daemonStatus();
    if (status.running === running) return status;
    if (gaveUp) {
      throw failure(
        'daemon-failed',
        `The daemon did not ${running ? 'start' : 'stop'}.`,
        '"stripline daemon logs" may say why.',
      );
    }
    await sleep(POLL_MS);
  }
}

function spawnDaemon(): ChildProcess {
  let log: number;
  try {
    mkdirSync(dirname(logPath()), { recursive: true, mode: 0o700 });
    log = openSync(logPath(), 'a', 0o600);
  } catch (error) {
    throw writeError(logPath(), error);
  }
  const entry = fileURLToPath(new URL('../../dist/server/main.js', import.meta.url));
  const child = spawn(process.execPath, [entry], { detached: true, stdio: ['ignore', log, log] });
  closeSync(log);
  child.unref();
  return child;
}

/** Starts this home's daemon unless it is running, and returns once it answers. */
export async function startDaemon(): Promise<DaemonStatus> {
  const status = await daemonStatus();
  if (status.running) return status;
  const child = spawnDaemon();
  return waitUntil(true, () => child.exitCode !== null || child.signalCode !== null);
}

export async function stopDaemon(): Promise<DaemonStatus> {
  const status = await daemonStatus();
  if (!status.running) return status;
  await callDaemon('POST', '/v1/stop', {}, AbortSignal.timeout(ANSWER_DEADLINE_MS));
  return waitUntil(false);
}

/** The last lines of the daemon's log, each a JSON object. */
export function readLog(count: number): string[] {
  if (!existsSync(logPath())) return [];
  return readFileSync(logPath(), 'utf8').split('\n').filter(Boolean).slice(-count);
}
