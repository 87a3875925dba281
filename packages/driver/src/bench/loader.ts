// Loads a bitstream with openFPGALoader, into the device at an address, or the only one of its kind.

import { readFile, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { readError } from '@stripline/core/files';
import { inputError, unavailableError, z } from '@stripline/core/sdk';
import { findProgram, runProgram } from '@stripline/hdl';
import { USB_PERMISSION_HINT } from '../devices/advice.ts';
import type { Identity } from '../devices/identity.ts';

const reportSchema = z.object({
  bitstream: z.string(),
  loader: z.string().optional(),
  description: z.array(z.number()),
});

/** A bitstream, and what `hdl build` said of it, if that lies beside it. */
export interface Firmware {
  readonly path: string;
  readonly loader?: string;
  readonly description?: readonly number[];
}

export function findLoader(): string {
  const path = findProgram(process.env.OPENFPGALOADER || 'openFPGALoader');
  if (path) return path;
  throw unavailableError(
    'tool-missing',
    'Loading a board needs openFPGALoader, and it is not on the PATH or at $OPENFPGALOADER.',
    'Install the package openfpgaloader, with apt or Homebrew.',
  );
}

/** Takes a build's folder or a bitstream's file. */
export async function findFirmware(given: string): Promise<Firmware> {
  const stats = await stat(given).catch((error: unknown) =>
    Promise.reject(readError(given, error)),
  );
  const isFolder = stats.isDirectory();
  const folder = resolve(isFolder ? given : dirname(given));
  const report = await readFile(join(folder, 'report.json'), 'utf8')
    .then((text) => reportSchema.parse(JSON.parse(text)))
    .catch(() => undefined);
  const built = report && { ...report, path: join(folder, basename(report.bitstream)) };
  if (!isFolder) return built?.path === resolve(given) ? built : { path: resolve(given) };
  if (built) return built;
  throw inputError(
    'no-bitstream',
    `${given} holds no build.`,
    'Make one with "stripline hdl build".',
  );
}

export async function load(
  device: Identity,
  firmware: Required<Omit<Firmware, 'description'>>,
  toFlash: boolean,
): Promise<void> {
  const loader = findLoader();
  const selector = device.address ? ['--busdev-num', device.address.join(':')] : [];
  const args = ['-b', firmware.loader, ...selector, ...(toFlash ? ['-f'] : []), firmware.path];
  const { succeeded, log } = await runProgram(loader, args);
  if (succeeded) return;
  const cause = log.trim().split('\n').slice(-3).join(' ');
  const hint = /unable to open|permission|access/i.test(log)
    ? USB_PERMISSION_HINT
    : 'Check that the build is for this board.';
  throw unavailableError('load-failed', `openFPGALoader failed: ${cause}`, hint);
}
