import { Random } from '@stripline/authoring';
import { describe, expect, test } from 'vitest';
import { bench, painted, runOver } from '../mog.fixture.ts';
import { BOUNDS } from '../motion/blocks.ts';

/** Smooth hills with flat tops, which make ties, moved by (2, -3) and with noise below. */
function pairOf(size) {
  const random = new Random(1);
  const hills = (x, y) => Math.min(200, 128 + 60 * Math.sin(x / 3) + 60 * Math.cos(y / 4 + x / 9));
  const noise = (y) => (y > size.height / 2 ? random.integer(-6, 6) : 0);
  return [painted(size, hills), painted(size, (x, y) => hills(x - 2, y + 3) + noise(y))];
}

test('a row says where a block was, and ties go to no move and then to raster order', async () => {
  const dots = (...places) =>
    painted({ width: 6, height: 6 }, (x, y) => (places.includes(6 * y + x) ? 9 : 0));
  const { output } = await runOver('motion', [dots(9, 19), dots(14)], { block: '2x2', range: 1 });
  expect(output).toHaveLength(9);
  expect([output[4], output[8]]).toEqual([
    [2, 3, 3, 2, 2, 1, -1, 0],
    [2, 5, 5, 2, 2, 0, 0, 0],
  ]);
});

test('no bound loses a match, and a finer one skips more', async () => {
  const runs = [];
  for (const bound of BOUNDS) {
    runs.push(
      await runOver('motion', pairOf({ width: 35, height: 34 }), {
        variable: true,
        range: 5,
        bound,
      }),
    );
  }
  const [none, a, b, c, d] = runs.map(({ result }) => result.skippedFraction);
  expect(runs[0].output).toHaveLength(4 * 41);
  for (const { output } of runs) expect(output).toEqual(runs[0].output);
  expect([none, a > 0.3, b > a, c > b, d > b]).toEqual([0, true, true, true, true]);
});

const PLACES = [
  ...bench.places
    .filter((place) => place !== 'board')
    .map((place) => [place, { threads: 2 }, { width: 150, height: 53 }]),
  ['board', { board: 'sim' }, { width: 21, height: 19 }],
  ['board', { board: 'sim:ulx3s-25f' }, { width: 35, height: 19 }],
];

describe.each(PLACES)('on %s with %j', (place, options, size) => {
  const bounds = place === 'board' ? BOUNDS : ['b'];
  test.each([
    { range: 16 },
    { block: '2x2', range: 1 },
    { block: '13x5', range: 7 },
    ...bounds.map((bound) => ({ variable: true, range: 3, bound })),
  ])('%j is the reference', async (params) => {
    const { output, result } = await runOver('motion', pairOf(size), params, place, options);
    const expected = await runOver('motion', pairOf(size), params);
    expect(output).toEqual(expected.output);
    expect(result.skippedFraction).toBe(place === 'board' ? expected.result.skippedFraction : 0);
  });

  test('the greatest SAD fits', async () => {
    const frames = [0, 255].map((level) => painted({ width: 17, height: 16 }, () => level));
    expect((await runOver('motion', frames, {}, place, options)).output).toEqual([
      [2, 1, 1, 16, 16, 0, 0, 65_280],
    ]);
  });
});

test.each([
  [{ block: '17x4' }, 'from 2 to 16'],
  [{ block: '8', variable: true }, 'must be 16x16'],
  [{ bound: 'd' }, 'only with --variable'],
  [{}, 'hold no block of 16x16'],
])('%j is refused', async (params, message) => {
  await expect(runOver('motion', pairOf({ width: 20, height: 9 }), params)).rejects.toThrow(
    message,
  );
});
