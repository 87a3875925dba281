import { readdirSync, readFileSync } from 'node:fs';
import { inputError, quoted, suggest, type TextFile } from '@stripline/core/sdk';

const FOLDER = new URL('../../assets/library/', import.meta.url);

export const LIBRARY_PREFIX = 'lib:';

/** Each with its prefix. */
export function libraryNames(): string[] {
  return readdirSync(FOLDER).map((file) => LIBRARY_PREFIX + file.replace(/\.pap$/, ''));
}

/** The shipped program that `file` names, or else `file` itself. */
export function withLibraryText(file: TextFile): TextFile {
  const { name, text } = file;
  if (text !== '' || !name.startsWith(LIBRARY_PREFIX)) return file;
  const names = libraryNames();
  if (!names.includes(name)) {
    const hint = suggest(name, names, `Choose from ${names.join(', ')}.`);
    throw inputError('bad-parameter', `The library has no program ${quoted(name)}.`, hint);
  }
  const path = new URL(`${name.slice(LIBRARY_PREFIX.length)}.pap`, FOLDER);
  return { name, text: readFileSync(path, 'utf8') };
}
