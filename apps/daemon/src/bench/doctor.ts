import { accessSync, constants, mkdirSync } from 'node:fs';
import { cacheFolder, homeFolder, writeError } from '@stripline/core/files';
import { unavailableError } from '@stripline/core/sdk';
import { boardFindings, Devices, type Finding, probe } from '@stripline/driver';
import { findProgram } from '@stripline/hdl';
import { daemonStatus } from '../control/lifecycle.ts';

function writable(folder: string): string {
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
    return folder;
  } catch (error) {
    throw writeError(folder, error);
  }
}

function installed(names: readonly string[], without: string, hint: string): string {
  const path = findProgram(names);
  if (path) return path;
  throw unavailableError('tool-missing', `Not found, so ${without}.`, hint);
}

/** What is missing or misconfigured on this machine, and the fix. */
export async function examine(): Promise<Finding[]> {
  const compiler = [process.env.CC || 'cc'];
  return [
    { name: 'Node', state: 'ok', detail: process.version },
    await probe('home', 'fault', () => writable(homeFolder())),
    await probe('cache', 'note', () => writable(cacheFolder())),
    await probe('daemon', 'fault', async () =>
      (await daemonStatus()).running ? 'running' : 'not running',
    ),
    await probe('C compiler', 'note', () =>
      installed(compiler, 'the CPU runs WebAssembly only', 'Install gcc or clang.'),
    ),
    await probe('ffmpeg', 'note', () =>
      installed(['ffmpeg'], 'video must be frames or .y4m', 'Install ffmpeg.'),
    ),
    ...(await boardFindings(new Devices())),
  ];
}
