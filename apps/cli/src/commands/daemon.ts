import {
  type DaemonStatus,
  daemonStatus,
  inputError,
  readLog,
  startDaemon,
  stopDaemon,
} from '@stripline/daemon/control';
import { type CommonOptions, printResult } from '../output.ts';

interface DaemonOptions extends CommonOptions {
  readonly foreground?: boolean;
  readonly lines?: number;
}

function printStatus(options: CommonOptions, state: DaemonStatus): void {
  printResult(options, state, () => [
    state.running
      ? `The daemon is running as process ${state.pid}, on ${state.socket}`
      : 'The daemon is not running.',
  ]);
}

export async function start(options: DaemonOptions): Promise<void> {
  if (!options.foreground) return printStatus(options, await startDaemon());
  const { runDaemon } = await import('@stripline/daemon');
  await runDaemon(async () => printStatus(options, await daemonStatus()));
}

export async function stop(options: DaemonOptions): Promise<void> {
  printStatus(options, await stopDaemon());
}

export async function status(options: DaemonOptions): Promise<void> {
  printStatus(options, await daemonStatus());
}

export function logs(options: DaemonOptions): void {
  const { lines: count = 0 } = options;
  if (!Number.isInteger(count) || count < 1) {
    throw inputError(
      'bad-usage',
      `--lines must be a whole number from 1, and is ${count}.`,
      'Try --lines 100.',
    );
  }
  const lines = readLog(count);
  printResult(options, { lines }, () => lines);
}
