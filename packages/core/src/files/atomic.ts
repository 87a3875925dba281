import { randomUUID } from 'node:crypto';
import { existsSync, rmSync } from 'node:fs';
import { mkdir, rename, writeFile } from 'node:fs/promises';
import { dirname, extname, join } from 'node:path';
import { areDraftsSwept, draftPrefix } from './draft-policy.ts';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
const liveDrafts = new Set<string>();

function removeDrafts(drafts: Iterable<string>): void {
  for (const draft of drafts) {
    liveDrafts.delete(draft);
    // A draft that could not even be made is no worse for staying.
    if (existsSync(draft)) rmSync(draft, { force: true, recursive: true });
  }
  if (liveDrafts.size > 0) return;
  process.off('exit', onExit);
  for (const signal of SIGNALS) process.off(signal, onSignal);
}

function onExit(): void {
  removeDrafts(liveDrafts);
}

/** Unless the program handles the signal itself, tidies up and lets the signal take its course. */
function onSignal(signal: NodeJS.Signals): void {
  if (process.listenerCount(signal) > 1) return;
  onExit();
  process.kill(process.pid, signal);
}

/**
 * Gives `work` a hidden name beside each path, since a rename is atomic only within one file
 * system. Whatever is left under those names is removed, even if the process is interrupted.
 */
export async function withDrafts(
  paths: readonly string[],
  work: (drafts: string[]) => Promise<unknown>,
): Promise<void> {
  const drafts = paths.map((path) =>
    join(dirname(path), `${draftPrefix()}${randomUUID()}${extname(path)}`),
  );
  if (liveDrafts.size === 0) {
    process.on('exit', onExit);
    if (!areDraftsSwept()) for (const signal of SIGNALS) process.on(signal, onSignal);
  }
  for (const draft of drafts) liveDrafts.add(draft);
  try {
    await work(drafts);
  } finally {
    removeDrafts(drafts);
  }
}

/** Lets `write` fill a draft, then puts the draft at `path`. A failure leaves `path` as it was. */
export function writeWhole(
  path: string,
  write: (draft: string) => Promise<unknown>,
): Promise<void> {
  return withDrafts([path], async ([draft]) => {
    await write(draft);
    await rename(draft, path);
  });
}

/** Saves a file whole, creating its folder if need be. */
export async function saveWhole(path: string, content: string | Uint8Array): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  await writeWhole(path, (draft) => writeFile(draft, content));
}
