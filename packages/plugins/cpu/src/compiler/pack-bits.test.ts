import { Random, TestBench } from '@stripline/authoring';
import { definePipeline, times } from '@stripline/core/sdk';
import { afterAll, expect, test } from 'vitest';

const bench = await TestBench.open();
const tiers = bench.places.filter((place) => place !== 'board');
afterAll(() => bench.close());

const RING = times(13, (y) =>
  times(13, (x) => Number(Math.abs(Math.hypot(x - 6, y - 5) - 5) < 1.2)),
);
const DIAMOND = times(11, (y) => times(11, (x) => Number(Math.abs(x - 5) + Math.abs(y - 5) <= 5)));

const op = definePipeline({
  name: 'rims',
  summary: 'Rims',
  inputs: ['image'],
  build({ image }) {
    const closed = image.maskMax(RING).maskMin(RING).maskMax(DIAMOND);
    return closed.sub(image.xor(255).windowMin(5, 14).xor(255)).saturate('u8');
  },
});

function mask(width, height) {
  const random = new Random(height);
  return {
    width,
    height,
    channels: 1,
    type: 'u8',
    data: Uint8Array.from({ length: width * height }, () => (random.integer(0, 90) ? 0 : 255)),
  };
}

test.each([
  [70, 160],
  [33, 203],
])('a %ix%i mask is packed, with the same pixels', async (width, height) => {
  const trial = { op, inputs: [mask(width, height)], options: { threads: 2 } };
  const { output } = await bench.compare(trial, tiers);
  expect(new Set(output.data)).toEqual(new Set([0, 255]));
  expect((await bench.run(trial, 'wasm')).report.backends.cpu.packed).toBe(true);
});

test('one grey pixel anywhere is noticed', async () => {
  const image = mask(70, 160);
  image.data[image.data.length - 1] = 254;
  await bench.compare({ op, inputs: [image] }, tiers);
  expect(
    (await bench.run({ op, inputs: [image] }, 'wasm')).report.backends.cpu.packed,
  ).toBeUndefined();
});
