// A record of a link's bytes: a JSON object to a line, with the time, the board, the direction and base64.

import { appendFileSync, writeFileSync } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { readError, writeError } from '@stripline/core/files';
import { inputError, remember, z } from '@stripline/core/sdk';
import { FrameSplitter } from './framing.ts';
import type { Tap } from './link.ts';
import { Reply, Request } from './messages.ts';

const entrySchema = z.object({
  ms: z.number(),
  board: z.string(),
  to: z.enum(['board', 'host']),
  bytes: z.base64(),
});

type Entry = z.output<typeof entrySchema>;

/** One frame of a trace. Its fields are those of `link.proto`, with the payload given by its length. */
export interface TracedFrame extends Omit<Entry, 'bytes'> {
  readonly kind: string;
  readonly fields: Readonly<Record<string, number>>;
}

/** Starts a trace. Each line is written at once, so that a crash loses none. */
export function startTrace(path: string): Tap {
  const started = performance.now();
  try {
    writeFileSync(path, '');
  } catch (error) {
    throw writeError(path, error);
  }
  return (board, to, bytes) => {
    const ms = Math.round(100 * (performance.now() - started)) / 100;
    const entry: Entry = { ms, board, to, bytes: Buffer.from(bytes).toString('base64') };
    try {
      appendFileSync(path, `${JSON.stringify(entry)}\n`);
    } catch {
      // A full disk ends the trace, and should not end the job.
    }
  };
}

type Content = Pick<TracedFrame, 'kind' | 'fields'>;

const DAMAGED: Content = { kind: 'DAMAGED', fields: {} };

function contentOf(message: Uint8Array, to: Entry['to']): Content {
  const type = to === 'board' ? Request : Reply;
  try {
    const { kind, ...rest } = type.decode(message);
    const fields = Object.entries<number | ArrayLike<unknown>>(rest)
      .map(([name, value]) => [name, typeof value === 'number' ? value : value.length] as const)
      .filter(([name, value]) => value > 0 || name === 'epoch');
    return { kind: type.Kind[kind] ?? 'UNKNOWN', fields: Object.fromEntries(fields) };
  } catch {
    return DAMAGED;
  }
}

function parseEntry(path: string, line: string, number: number): Entry {
  try {
    return entrySchema.parse(JSON.parse(line.replace(/^\uFEFF/, '')));
  } catch {
    const message = `${path}, line ${number}: this is not a link trace.`;
    throw inputError('bad-trace', message, 'Record one with "stripline run --link-trace <file>".');
  }
}

async function* linesIn(path: string): AsyncGenerator<string> {
  let file: FileHandle | undefined;
  try {
    file = await open(path);
    yield* file.readLines();
  } catch (error) {
    throw readError(path, error);
  } finally {
    await file?.close();
  }
}

export async function* decodeTrace(path: string): AsyncGenerator<TracedFrame> {
  const splitters = new Map<string, FrameSplitter>();
  let number = 0;
  for await (const line of linesIn(path)) {
    number++;
    if (line.trim() === '') continue;
    const { bytes, ...entry } = parseEntry(path, line, number);
    const splitter = remember(splitters, `${entry.to} ${entry.board}`, () => new FrameSplitter());
    for (const message of splitter.frames(Buffer.from(bytes, 'base64'))) {
      yield { ...entry, ...(message ? contentOf(message, entry.to) : DAMAGED) };
    }
  }
}
