// Where an output goes, and how its draft takes that place. Questions about names are asked
// synchronously: each takes microseconds, and a trip through Node's thread pool takes far longer.

import { accessSync, constants, existsSync, readdirSync, statSync } from 'node:fs';
import { rename } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import { inputError } from '../errors.ts';
import { withDrafts, writeError } from '../files/index.ts';
import { realPathOf } from '../files/real-path.ts';
import type { Format } from '../sdk/format.ts';

export interface Location {
  readonly path: string;
  /** That of the file or folder which it replaces. */
  readonly mode?: number;
  /** How many entries it has, if a folder is replaced. */
  readonly replacedEntries?: number;
}

function unwritable(name: string, cause: string, hint = 'Choose another name.'): Error {
  return inputError('file-unwritable', `${name} cannot be written: ${cause}.`, hint);
}

/** Refuses an output that is one of the inputs, or their folder, by whatever name. */
export function checkSparesInputs(name: string, inputs: readonly string[], folder: string): void {
  const path = realPathOf(resolve(folder, name));
  for (const input of inputs) {
    const source = realPathOf(resolve(folder, input));
    if (path === source || path === dirname(source)) {
      throw unwritable(name, `it would replace the input ${input}`);
    }
  }
}

/** A folder is replaced whole, so it may hold nothing but an earlier output. */
function checkFolder(name: string, entries: readonly string[], format: Format): void {
  const stranger = entries.find((entry) => !format.ownsEntry?.(entry));
  if (stranger === undefined) return;
  throw unwritable(
    name,
    `it holds other files, such as ${stranger}`,
    'Name a new or empty folder.',
  );
}

export function locateTarget(name: string, folder: string, format: Format): Location {
  const path = realPathOf(resolve(folder, name));
  try {
    accessSync(dirname(path), constants.W_OK);
  } catch (error) {
    throw writeError(name, error);
  }
  if (!existsSync(path)) return { path };
  const existing = statSync(path);
  if ('ownsEntry' in format) {
    if (!existing.isDirectory()) throw unwritable(name, 'it is not a folder');
    const entries = readdirSync(path);
    checkFolder(name, entries, format);
    return { path, mode: existing.mode, replacedEntries: entries.length };
  }
  if (existing.isFile()) return { path, mode: existing.mode };
  throw unwritable(name, existing.isDirectory() ? 'it is a folder' : 'it is not a regular file');
}

/** A rename cannot replace a folder that has entries, so the old one first steps aside. */
export async function publish(draft: string, { path, replacedEntries }: Location): Promise<void> {
  if (replacedEntries === undefined) return rename(draft, path);
  await withDrafts([path], async ([aside]) => {
    await rename(path, aside);
    await rename(draft, path).catch(async (error: unknown) => {
      await rename(aside, path);
      throw error;
    });
  });
}
