import { join } from 'node:path';
import { Readable } from 'node:stream';
import { expect, test } from 'vitest';
import { emptyMachine } from '../devices/machine.fixture.ts';
import { encodeFrame } from './framing.ts';
import { Request } from './messages.ts';
import { decodeTrace, startTrace } from './trace.ts';

const framesIn = (path) => Readable.from(decodeTrace(path)).toArray();

test('a trace gives each frame, however the bytes came, and marks a damaged one', async () => {
  const path = join(emptyMachine().folder, 'link.jsonl');
  const tap = startTrace(path);
  const request = { kind: Request.Kind.DATA, epoch: 3, pixels: new Uint8Array(9) };
  const frame = encodeFrame(Request.encode(request).finish());
  tap('left', 'board', frame.subarray(0, 5));
  tap('left', 'host', Uint8Array.of(2, 7, 0));
  tap('left', 'board', frame.subarray(5));
  expect(await framesIn(path)).toMatchObject([
    { to: 'host', kind: 'DAMAGED' },
    { to: 'board', kind: 'DATA', fields: { epoch: 3, pixels: 9 } },
  ]);
});

test("a folder in its place is the user's mistake", async () => {
  await expect(framesIn(emptyMachine().folder)).rejects.toMatchObject({ kind: 'input' });
});
