import { expect, test } from 'vitest';
import { bench } from '../images.fixture.ts';
import { copy } from './copy.ts';

async function copied(samples, params, channels = 1) {
  const data = Uint16Array.from(samples);
  const image = { width: data.length / channels, height: 1, channels, type: 'u16', data };
  const job = bench.job({});
  const { output } = await job.run(copy, [image], await job.prepare(copy, params));
  return output.data;
}

test('--shift saturates', async () => {
  expect(await copied([3, 694, 65535], { shift: 2 })).toEqual(Uint8Array.of(0, 173, 255));
});

test('--range rounds halves up, and saturates at both ends', async () => {
  expect(await copied([0, 100, 101, 105, 610, 9000], { range: '100,610' })).toEqual(
    Uint8Array.of(0, 0, 1, 3, 255, 255),
  );
});

test('--grey keeps the depth', async () => {
  const colours = [255, 0, 0, 0, 255, 0, 0, 0, 255, 65535, 65535, 65535];
  expect(await copied(colours, { grey: true }, 3)).toEqual(Uint16Array.of(76, 150, 29, 65535));
});

test('a narrowing that makes no sense is refused', async () => {
  await expect(copied([0], { range: '9,9' })).rejects.toThrow('--range must be low,high');
  await expect(copied([0], { range: '0,9', shift: 1 })).rejects.toThrow('not both');
});
