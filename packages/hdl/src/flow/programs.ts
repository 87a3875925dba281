// Programs that the user has installed: the ECP5 tools and openFPGALoader.

import { spawn } from 'node:child_process';
import { accessSync, constants, statSync } from 'node:fs';
import { basename, delimiter, resolve } from 'node:path';
import { failure, messageOf, unavailableError } from '@stripline/core/sdk';
import type { LogListener } from './tools.ts';

/** PyPI's tools compile themselves on first use. */
const USUAL_DEADLINE_MS = 300_000;

export interface ProgramOptions {
  readonly cwd?: string;
  readonly deadlineMs?: number;
  readonly onLog?: LogListener;
}

function isRunnable(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** The first of these names or paths that can be run. */
export function findProgram(names: string | readonly string[]): string | undefined {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  const suffix = process.platform === 'win32' ? '.exe' : '';
  return [names]
    .flat()
    .flatMap((name) =>
      basename(name) === name
        ? folders.map((folder) => resolve(folder, name + suffix))
        : [resolve(name)],
    )
    .find(isRunnable);
}

/** Runs a program to its end. The log has both of its streams. */
export function runProgram(
  path: string,
  args: readonly string[],
  { cwd, deadlineMs = USUAL_DEADLINE_MS, onLog }: ProgramOptions = {},
): Promise<{ succeeded: boolean; log: string }> {
  const child = spawn(path, args, { cwd, stdio: ['ignore', 'pipe', 'pipe'], timeout: deadlineMs });
  let log = '';
  for (const stream of [child.stdout, child.stderr]) {
    stream.setEncoding('utf8').on('data', (text: string) => {
      log += text;
      onLog?.(text);
    });
  }
  return new Promise((settle, reject) => {
    child.on('error', (error) => {
      const message = `${path} did not start: ${messageOf(error)}.`;
      reject(unavailableError('tool-missing', message, 'Install it again.'));
    });
    child.on('close', (status) => {
      if (!child.killed) return settle({ succeeded: status === 0, log });
      const message = `${basename(path)} was stopped after ${deadlineMs / 60_000} minutes.`;
      reject(failure('timeout', message, 'Run it by hand to see what it waits for.'));
    });
  });
}
