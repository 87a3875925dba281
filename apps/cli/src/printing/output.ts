// Results go to standard output. Warnings, progress and errors go to standard error.

import { Console } from 'node:console';
import {
  asStriplineError,
  type ErrorKind,
  inputError,
  type StriplineError,
  type Watcher,
} from '@stripline/daemon/control';
import { CommanderError } from 'commander';

export interface CommonOptions {
  readonly json?: boolean;
  readonly plugin?: string[];
}

const EXIT_STATUS: Readonly<Record<ErrorKind, number>> = { failure: 1, input: 2, unavailable: 3 };
const CLEAR_LINE = '\r\x1b[K';
const PROGRESS_INTERVAL_MS = 200;
const BAR_WIDTH = 30;

type Progress = Parameters<NonNullable<Watcher['onProgress']>>[0];

// What a plugin logs must not end up inside our JSON, or a board's byte stream.
globalThis.console = new Console(process.stderr);
// A reader such as `head` may stop early.
process.stdout.on('error', () => process.exit());

/** A file's name may hold anything, and must not move the cursor or pass for a line of ours. */
function printable(line: string): string {
  return line.replaceAll(/\p{Cc}/gu, (mark) =>
    JSON.stringify(mark)
      .slice(1, -1)
      .replace(/\p{Cc}/u, '\u{fffd}'),
  );
}

function printAside(text: string): void {
  process.stderr.write(`${process.stderr.isTTY ? CLEAR_LINE : ''}${text}`);
}

export function printNote(text: string): void {
  printAside(`${text}\n`);
}

export function printWarnings(warnings: readonly string[]): void {
  for (const warning of warnings) printNote(`warning: ${printable(warning)}`);
}

export function printResult(
  { json }: CommonOptions,
  result: object,
  lines: () => readonly string[],
): void {
  printAside('');
  process.stdout.write(
    (json ? [JSON.stringify(result)] : lines()).map((line) => `${line}\n`).join(''),
  );
}

function describeProgress({ label, done, total }: Progress): string {
  if (!total) return done > 0 ? `${label}: ${done.toLocaleString('en')}` : label;
  const share = Math.min(1, done / total);
  const bar = '#'.repeat(Math.round(BAR_WIDTH * share)).padEnd(BAR_WIDTH, '-');
  return `${label} [${bar}] ${Math.floor(100 * share)}%`;
}

/** A line that is written over, on a terminal only. */
export function showProgress(): Watcher['onProgress'] {
  if (!process.stderr.isTTY) return undefined;
  let shownAt = -Infinity;
  let hasBar = false;
  return (progress) => {
    // A bar says more than the count of some step within it.
    if (hasBar && !progress.total) return;
    hasBar = progress.done < (progress.total ?? 0);
    if (performance.now() - shownAt < PROGRESS_INTERVAL_MS) return;
    shownAt = performance.now();
    printAside(describeProgress(progress));
  };
}

/** Rows of cells, in aligned columns. */
export function table(cells: readonly (readonly string[])[]): string[] {
  const rows = cells.map((row) => row.map(printable));
  const widthOf = (column: number): number => Math.max(...rows.map((row) => row[column].length));
  return rows.map((row) =>
    `  ${row.map((cell, column) => cell.padEnd(widthOf(column))).join('  ')}`.trimEnd(),
  );
}

function explain(thrown: unknown): StriplineError {
  if (!(thrown instanceof CommanderError)) return asStriplineError(thrown);
  const [cause, suggestion] = thrown.message.replace(/^error: /, '').split('\n');
  return inputError('bad-usage', cause, suggestion?.slice(1, -1) ?? 'Add --help to see the usage.');
}

export function printFailure(thrown: unknown, json: boolean): void {
  const { kind, code, message, hint } = explain(thrown);
  process.exitCode = EXIT_STATUS[kind];
  if (json) printResult({ json }, { error: { code, message, hint } }, () => []);
  else printNote(`error[${code}]: ${message.split('\n').map(printable).join('\n')}\n  ${hint}`);
  if (process.env.STRIPLINE_DEBUG) console.error(thrown);
}
