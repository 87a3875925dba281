import { Random } from '@stripline/authoring';
import { times } from '@stripline/core/sdk';
import { expect, test } from 'vitest';
import { packKernel } from '../packing/kernel.ts';
import { RegionFinder, runsOf } from './regions.ts';

/** By flooding. It clears the image. */
function boxesOf({ width, height, data }) {
  const flood = (x, y) => {
    if (x < 0 || x >= width || y < 0 || y >= height || !data[y * width + x]) return [];
    data[y * width + x] = 0;
    return [
      [x, y],
      ...times(9, (at) => flood(x + (at % 3) - 1, y + Math.floor(at / 3) - 1)).flat(),
    ];
  };
  const regions = times(data.length, (at) => flood(at % width, Math.floor(at / width)));
  return regions
    .filter(({ length }) => length > 0)
    .map((cells) => {
      const [xs, ys] = [0, 1].map((axis) => cells.map((cell) => cell[axis]));
      const [x, y] = [Math.min(...xs), Math.min(...ys)];
      return { x, y, width: Math.max(...xs) - x + 1, height: Math.max(...ys) - y + 1 };
    });
}

test('regions are those that flooding finds', () => {
  const random = new Random(2);
  const sorted = (boxes) => boxes.map((box) => JSON.stringify(box)).toSorted();
  for (let trial = 0; trial < 100; trial++) {
    const image = random.image({ width: random.pick([1, 31, 32, 64, 70]), height: 12 });
    const level = random.pick([20, 150, 200, 254]);
    image.data.set(image.data.map((sample) => Number(sample > level)));
    const finder = new RegionFinder();
    const [plane] = packKernel.reference({ image, layerCount: 1 });
    for (const run of runsOf(plane, image)) finder.add(run);
    expect(sorted(finder.boxes)).toEqual(sorted(boxesOf(image)));
  }
});
