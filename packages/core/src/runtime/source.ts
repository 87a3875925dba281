import { closeSync, openSync, readSync, type Stats, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { inputError } from '../errors.ts';
import { readError } from '../files/index.ts';
import type { Source } from '../sdk/format.ts';

const HEAD_BYTES = 4096;

function readHead(path: string): Buffer {
  const head = Buffer.alloc(HEAD_BYTES);
  const descriptor = openSync(path, 'r');
  try {
    return head.subarray(0, readSync(descriptor, head, 0, HEAD_BYTES, 0));
  } finally {
    closeSync(descriptor);
  }
}

/** Anything but a regular file, such as a pipe, might never answer, and so is not opened. */
function examine(name: string, path: string): { status: Stats; head: Buffer } {
  try {
    const status = statSync(path);
    return { status, head: status.isFile() ? readHead(path) : Buffer.alloc(0) };
  } catch (error) {
    throw readError(name, error);
  }
}

/** A file or folder as formats see it. One that is missing, unreadable or empty is refused. */
export async function openSource(
  name: string,
  folder: string,
  warn: Source['warn'],
): Promise<Source> {
  const path = resolve(folder, name);
  const { status, head } = examine(name, path);
  const isFolder = status.isDirectory();
  if (!isFolder && !status.isFile()) {
    const message = `${name} is not a regular file.`;
    throw inputError('file-unreadable', message, 'Save it to a file first.');
  }
  if (!isFolder && status.size === 0) {
    throw inputError('file-empty', `${name} is empty.`, 'Copy or export it again.');
  }
  const entry: Source['entry'] = (each) => openSource(join(name, each), folder, warn);
  return { path, name, isFolder, size: status.size, head, warn, entry };
}
