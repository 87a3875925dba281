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

/** The misses of dilating 256x256 by a rod of 32 rows, through 2 KB of two ways and 32-byte lines. */
function missesOf(tile) {
  const sets = Array.from({ length: 32 }, () => []);
  const tilesAcross = 256 / tile.width;
  let misses = 0;
  const read = (x, y) => {
    const start =
      (Math.floor(y / tile.height) * tilesAcross + Math.floor(x / tile.width)) *
      tile.width *
      tile.height;
    const line = (start + (y % tile.height) * tile.width + (x % tile.width)) >> 5;
    const set = sets[line % 32];
    if (!set.includes(line)) misses++;
    sets[line % 32] = [line, ...set.filter((other) => other !== line)].slice(0, 2);
  };
  for (let y = 0; y < 256; y++) {
    for (let x = 0; x < 256; x++) {
      for (let row = Math.max(0, y - 16); row < Math.min(256, y + 16); row++) read(x, row);
    }
  }
  return misses;
}

test("the planned tiles give the paper's count of misses", () => {
  const work = { windowRows: 32, windowBytes: 1, rowBytes: 256, images: 2 };
  const tile = sizeTiles(work, { bytes: 2048, ways: 2, lineBytes: 32 });
  expect([missesOf({ width: 256, height: 256 }), missesOf(tile)]).toEqual([2_031_616, 63_488]);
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
