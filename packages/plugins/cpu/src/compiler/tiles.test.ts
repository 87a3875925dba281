import { Random, TestBench } from '@stripline/authoring';
import { definePipeline } from '@stripline/core/sdk';
import { afterAll, expect, test } from 'vitest';
import { sizeTiles } from './tiles.ts';

const bench = await TestBench.open();
afterAll(() => bench.close());

test("the paper's cache gets the paper's tiles, and only where they help", () => {
  const cache = { bytes: 8192, ways: 2, lineBytes: 32 };
  const work = { windowRows: 32, windowBytes: 32, rowBytes: 256, images: 8 };
  expect(sizeTiles(work, cache)).toEqual({ width: 32, height: 32 });
  expect(sizeTiles({ ...work, rowBytes: 32 }, cache)).toBeUndefined();
  expect(sizeTiles({ ...work, windowBytes: 33 }, cache)).toBeUndefined();
});

test('a tall window on a wide image is worked in tiles, with the same pixels', async () => {
  const op = definePipeline({
    name: 'tall',
    summary: 'Tall',
    inputs: ['image'],
    build: ({ image }) =>
      image
        .at(-3, 60)
        .windowMax(3, 17)
        .add(image.coordinate('x'))
        .at(2, -1, { border: 'zero' })
        .saturate('s32'),
  });
  const trial = { op, inputs: [new Random(1).image({ width: 1100, height: 90, channels: 2 })] };
  await bench.compare(
    trial,
    bench.places.filter((place) => place !== 'board'),
  );
  expect((await bench.run(trial, 'wasm')).report.backends.cpu.tile).toEqual({
    width: 256,
    height: 256,
  });
});
