import { realpathSync } from 'node:fs';
import {
  type DaemonOptions,
  type DaemonStatus,
  daemonStatus,
  inputError,
  openInBrowser,
  pageAddress,
  readLog,
  startDaemon,
  stopDaemon,
  systemdUnit,
} from '@stripline/daemon/control';
import { type CommonOptions, printResult, printWarnings } from '../printing/output.ts';

function describe(state: DaemonStatus): string[] {
  if (!state.running) return ['The daemon is not running.'];
  const { pid, socket, url, token, redis, activeJobs } = state;
  return [
    `The daemon is running as process ${pid}, on ${socket}`,
    ...(url ? [`  page: ${pageAddress(state)}`, `  API: ${url}/v1, with the token ${token}`] : []),
    ...(redis ? [`  sharing jobs through ${redis}`] : []),
    ...(activeJobs > 0 ? [`  jobs under way: ${activeJobs}`] : []),
  ];
}

function printStatus(options: CommonOptions, state: DaemonStatus): void {
  const hindrance = state.running && state.hindrance;
  if (hindrance) printWarnings([`${hindrance.message} ${hindrance.hint}`]);
  printResult(options, state, () => describe(state));
}

export async function start(
  options: CommonOptions & DaemonOptions & { foreground?: boolean },
): Promise<void> {
  const { port, redis, workers } = options;
  if (!options.foreground) return printStatus(options, await startDaemon({ port, redis, workers }));
  const { runDaemon } = await import('@stripline/daemon/server');
  const onReady = async (): Promise<void> => printStatus(options, await daemonStatus());
  await runDaemon({ port, redis, workers }, { isForeground: true, onReady });
  // A Redis that is away could keep its clients waiting.
  process.exit();
}

export async function stop(options: CommonOptions): Promise<void> {
  printStatus(options, await stopDaemon());
}

export async function status(options: CommonOptions): Promise<void> {
  printStatus(options, await daemonStatus());
}

export async function open(options: CommonOptions & { browser: boolean }): Promise<void> {
  const state = await startDaemon({ port: 0 });
  const page = pageAddress(state.running ? state : {});
  if (options.browser) await openInBrowser(page);
  printResult(options, { ...state, page }, () => [`The bench page is at ${page}`]);
}

export function unit(options: CommonOptions): void {
  const text = systemdUnit([process.execPath, realpathSync(process.argv[1])]);
  printResult(options, { unit: text }, () => [text]);
}

export function logs(options: CommonOptions & { lines: number }): void {
  const { lines: count } = options;
  if (!Number.isInteger(count) || count < 1) {
    const message = `--lines must be a whole number from 1, and is ${count}.`;
    throw inputError('bad-usage', message, 'Try --lines 100.');
  }
  const lines = readLog(count);
  printResult(options, { lines }, () => lines);
}
