import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { open } from '../../../src/library.ts';
import { parseNpy, valuesAt } from './npy.ts';

const lab = await open({ daemon: false });
const folder = mkdtempSync(join(tmpdir(), 'stripline-'));
afterAll(() => rmSync(folder, { recursive: true }));

test.each([
  ['u8', { type: 'u8', data: Uint8Array.of(1, 200) }, 200],
  ['s8', { type: 's16', arrayType: 's8', data: Int16Array.of(1, -7) }, -7],
  ['u16', { type: 'u16', data: Uint16Array.of(1, 60_000) }, 60_000],
  ['s16', { type: 's16', data: Int16Array.of(1, -700) }, -700],
  ['u32', { type: 's32', arrayType: 'u32', data: Int32Array.of(1, -1) }, 2 ** 32 - 1],
  ['s32', { type: 's32', data: Int32Array.of(1, -70_000) }, -70_000],
])('the page reads the %s arrays that the daemon writes', async (type, pixels, value) => {
  const path = join(folder, `${type}.npy`);
  await lab.write(path, { width: 2, height: 1, channels: 1, ...pixels });
  const samples = parseNpy(Uint8Array.from(readFileSync(path)).buffer);
  expect([samples.type, valuesAt(samples, 1, 0)]).toEqual([type, [value]]);
});
