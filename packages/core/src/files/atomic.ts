import { randomUUID } from 'node:crypto';
import { mkdir, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, extname, join } from 'node:path';

/** A hidden name in the same folder, since a rename is atomic only within one file system. */
export function draftPathFor(path: string): string {
  return join(dirname(path), `.stripline-${randomUUID()}${extname(path)}`);
}

/** Lets `write` fill a draft, then puts the draft at `path`. A failure leaves `path` as it was. */
export async function writeWhole(
  path: string,
  write: (draftPath: string) => Promise<unknown>,
): Promise<void> {
  const draft = draftPathFor(path);
  try {
    await write(draft);
    await rename(draft, path);
  } catch (error) {
    await rm(draft, { force: true, recursive: true });
    throw error;
  }
}

/** Saves a file whole, creating its folder if need be. */
export async function saveWhole(path: string, content: string | Uint8Array): Promise<void> {
  await mkdir(dirname(path), { recursive: true });
  await writeWhole(path, (draft) => writeFile(draft, content));
}
