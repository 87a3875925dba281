// For hosts whose processes may be killed, and whose outputs must outlast a power cut.

import { closeSync, fsync, openSync } from 'node:fs';
import { opendir, readdir, rm } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { systemCodeOf } from '../errors.ts';

export interface DraftPolicy {
  /** It starts each draft's name, so that what a killed process left can be found. */
  readonly label: string;
  /**
   * Whether an output reaches the disk before it takes its name. The host of such work keeps a
   * record of it, and sweeps up its drafts after any crash.
   */
  readonly isDurable: boolean;
}

/** What systems say of a file or folder that they cannot flush. */
const CANNOT_FLUSH = new Set(['EINVAL', 'EISDIR', 'ENOTSUP', 'EPERM', 'EACCES']);

const flush = promisify(fsync);

let policy: DraftPolicy = { label: '', isDurable: false };

/** Applies to all that this process writes from now on. */
export function setDraftPolicy(next: DraftPolicy): void {
  policy = next;
}

/** Whether the host will remove what a signal makes this process leave. */
export function areDraftsSwept(): boolean {
  return policy.isDurable;
}

export function draftPrefix(label = policy.label): string {
  return `.stripline-${label}`;
}

/** Puts a file's bytes, or a folder's list of names, on the disk. */
export async function flushToDisk(path: string, flags = 'r'): Promise<void> {
  try {
    const descriptor = openSync(path, flags);
    await flush(descriptor).finally(() => closeSync(descriptor));
  } catch (error) {
    if (!CANNOT_FLUSH.has(systemCodeOf(error) ?? '')) throw error;
  }
}

/** Flushes a finished draft, if the policy asks for it. */
export async function secureDraft(path: string, isFolder: boolean): Promise<void> {
  if (!policy.isDurable) return;
  // Windows flushes only what is open for writing.
  if (!isFolder) return flushToDisk(path, 'r+');
  for (const entry of await readdir(path)) await flushToDisk(join(path, entry), 'r+');
  await flushToDisk(path);
}

/** Removes the drafts in `folder` whose label starts with `label`. */
export async function sweepDrafts(folder: string, label: string): Promise<void> {
  const prefix = draftPrefix(label);
  const entries = await opendir(folder, { bufferSize: 1024 }).catch(() => []);
  for await (const { name } of entries) {
    if (name.startsWith(prefix)) await rm(join(folder, name), { recursive: true, force: true });
  }
}
