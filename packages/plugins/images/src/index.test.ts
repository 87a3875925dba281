import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Random, TestBench } from '@stripline/authoring';
import { imageKind } from '@stripline/core/sdk';
import { afterAll, expect, test } from 'vitest';
import images from './index.ts';

const bench = await TestBench.open(images);
const folder = mkdtempSync(join(tmpdir(), 'stripline-'));
afterAll(() => rmSync(folder, { recursive: true }));

const random = new Random(4);
const read = (name, formatOptions) =>
  bench.job({ folder, formatOptions }).storage.read(name, imageKind);
const write = (name, value) =>
  bench.job({ folder }).storage.write([{ name, kind: imageKind, value }]);

test.each(['png', 'tif', 'pnm', 'npy'])('.%s keeps every sample', async (extension) => {
  for (const shape of [
    { type: 'u8' },
    { type: 'u16' },
    { type: 'u8', channels: 3 },
    { type: 'u16', channels: 3 },
  ]) {
    const image = random.image({ width: 13, height: 7, ...shape });
    await write(`a.${extension}`, image);
    expect(await read(`a.${extension}`)).toEqual(image);
  }
});

test('a signed image needs .npy', async () => {
  const image = random.image({ width: 3, height: 2, channels: 2, type: 's32' });
  await expect(write('b.png', image)).rejects.toMatchObject({
    hint: expect.stringContaining('.npy'),
  });
  await write('b.npy', image);
  expect(await read('b.npy')).toEqual(image);
});

test('plain Netpbm may have comments, and in a bitmap 1 is black', async () => {
  writeFileSync(join(folder, 'c'), 'P1 # two rows\r\n3 2\n010\n1 1 0');
  expect([...(await read('c')).data]).toEqual([255, 0, 255, 0, 0, 255]);
});

test.each(['png', 'jpg', 'tif', 'pgm', 'npy'])(
  '.%s is refused when cut short or too large',
  async (extension) => {
    const name = `d.${extension}`;
    await write(name, random.image({ width: 200, height: 100 }));
    await expect(read(name, { maxPixels: 19_999 })).rejects.toThrow('200x100');
    const whole = readFileSync(join(folder, name));
    writeFileSync(join(folder, name), whole.subarray(0, whole.length >> 1));
    await expect(read(name)).rejects.toMatchObject({
      kind: 'input',
      message: expect.stringContaining(name),
    });
  },
);
