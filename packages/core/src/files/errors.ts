import { failure, inputError, messageOf, type StriplineError, systemCodeOf } from '../errors.ts';

/** Explains a failed attempt to read `name`. */
export function readError(name: string, thrown: unknown): StriplineError {
  const code = systemCodeOf(thrown);
  if (code === 'ENOENT' || code === 'ENOTDIR') {
    return inputError('file-missing', `${name} does not exist.`, 'Check the name and the folder.');
  }
  if (code === 'EISDIR') {
    return inputError('file-unreadable', `${name} is a folder.`, 'Name a file inside it.');
  }
  const cause = code === 'EACCES' ? 'permission denied' : messageOf(thrown);
  return inputError(
    'file-unreadable',
    `${name} cannot be read: ${cause}.`,
    'Check its permissions.',
  );
}

const PATH_FAULTS: Readonly<Record<string, readonly [cause: string, hint: string]>> = {
  ENOENT: ['its folder does not exist', 'Create the folder first.'],
  ENOTDIR: ['part of its path is a file', 'Choose another path.'],
  EISDIR: ['it is a folder', 'Name a file inside it.'],
  EEXIST: ['a file is where a folder should be', 'Choose another path.'],
  EACCES: ['permission denied', 'Choose a folder that you may write to.'],
  EROFS: ['the disk is read-only', 'Choose a folder that you may write to.'],
  ENAMETOOLONG: ['the name is too long', 'Choose a shorter name.'],
};

/** Explains a failed attempt to write `name`. Errors that are not the system's pass through. */
export function writeError(name: string, thrown: unknown): unknown {
  const code = systemCodeOf(thrown) ?? '';
  if (code === 'ENOSPC' || code === 'EDQUOT') {
    return failure('disk-full', `${name} cannot be written: the disk is full.`, 'Free some space.');
  }
  if (!Object.hasOwn(PATH_FAULTS, code)) return thrown;
  const [cause, hint] = PATH_FAULTS[code];
  return inputError('file-unwritable', `${name} cannot be written: ${cause}.`, hint);
}
