import { Random } from '@stripline/authoring';
import { chunksOf, times } from '@stripline/core/sdk';
import { expect, test } from 'vitest';
import { bench, painted, withContext } from '../tracking.fixture.ts';
import { fhog } from './fhog.ts';

async function cellsOf(image, settings = {}, place = 'reference') {
  const all = { cell: 4, patches: 1, withGrey: false, ...settings };
  const { output } = (await withContext((context) => context.graph(fhog, [image], all), place))
    .images;
  return chunksOf(chunksOf([...output.data], output.channels), output.width);
}

test.each(times(18, (bin) => bin))('a slope at %i times 20 degrees fills that bin', async (bin) => {
  const [across, down] = [Math.cos, Math.sin].map((part) => 8 * part((bin * Math.PI) / 9));
  const slope = painted({ width: 12, height: 12 }, (x, y) =>
    Math.round(128 + across * (x - 6) + down * (y - 6)),
  );
  const cell = (await cellsOf(slope))[1][1];
  // One bin holds a quarter of each block, and so is cut to 256 four times.
  const bins = times(27, (feature) => (feature === bin || feature === 18 + (bin % 9) ? 1024 : 0));
  expect(cell).toEqual([...bins, 128, 128, 128, 128]);
});

test('a faint edge is a share of its blocks, and the grey is the mean less a half', async () => {
  // Three pixels have a gradient of 1, at 0, 45 and 90 degrees. The cell is all of its four blocks.
  const cell = (
    await cellsOf(
      painted({ width: 2, height: 2 }, (x, y) => (x && y ? 1 : 0)),
      { cell: 2, withGrey: true },
    )
  )[0][0];
  expect(cell.at(-1)).toBe(Math.round(4096 * (0.25 / 255 - 0.5)));
  expect([cell[0], cell[2], cell[5]]).toEqual(
    [1, 1, 1].map((sum) => 4 * Math.floor((sum * 4096) / (4 * 3 + 16))),
  );
});

test('patches side by side do not see each other', async () => {
  const [a, b] = [1, 2].map((seed) => new Random(seed).image({ width: 12, height: 8 }));
  const both = painted(
    { width: 24, height: 8 },
    (x, y) => (x < 12 ? a : b).data[12 * y + (x % 12)],
  );
  const [left, right] = [await cellsOf(a), await cellsOf(b)];
  expect(await cellsOf(both, { patches: 2 })).toEqual(left.map((row, y) => [...row, ...right[y]]));
});

test.each(bench.places.filter((place) => place !== 'native'))(
  'it is the reference on %s',
  async (place) => {
    const [image, settings] = [
      new Random(3).image({ width: 16, height: 8 }),
      { patches: 2, withGrey: true },
    ];
    expect(await cellsOf(image, settings, place)).toEqual(await cellsOf(image, settings));
  },
);
