import { readdir } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { realPathOf, sweepDrafts } from '@stripline/core';
import { cacheFolder } from '@stripline/core/files';

/** The folders that a request's outputs go to, through any links. */
export function foldersOf(outputs: Readonly<Record<string, string>>, from = '/'): string[] {
  return [
    ...new Set(Object.values(outputs).map((path) => dirname(realPathOf(resolve(from, path))))),
  ];
}

/** Removes what killed workers were writing, in `folders` and in the cache. It never fails. */
export async function sweep(folders: Iterable<string>, label: string): Promise<void> {
  const sections = await readdir(cacheFolder()).catch(() => []);
  for (const folder of [...folders, ...sections.map((name) => join(cacheFolder(), name))]) {
    await sweepDrafts(folder, label).catch(() => undefined);
  }
}
