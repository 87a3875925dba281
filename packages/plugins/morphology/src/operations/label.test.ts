import { Random, TestBench } from '@stripline/authoring';
import { afterAll, expect, test } from 'vitest';
import morphology from '../index.ts';
import {
  drawn,
  mapped,
  neighbours,
  randomMask,
  sampleAt,
  snake,
  untilStable,
} from '../morphology.fixture.ts';

const bench = await TestBench.open(morphology);
afterAll(() => bench.close());
const onCpu = bench.places.filter((place) => place !== 'board');

/** Spreads the least pixel number over each component, and ranks those that are left. */
function definition(image, connectivity) {
  const data = Int32Array.from(image.data, (sample, index) => sample && index + 1);
  const least = untilStable({ ...image, data }, (each) =>
    mapped(each, (x, y) => {
      const around = neighbours(connectivity).map(([dx, dy]) => sampleAt(each, x + dx, y + dy));
      return Math.min(sampleAt(each, x, y), ...around.filter(Boolean));
    }),
  );
  const firsts = [...new Set([0, ...least.data])];
  return least.data.map((first) => firsts.indexOf(first));
}

test.each([
  [8, 2, [1, 0, 1, 0, 2, 1, 1, 1, 0, 0, 0, 0, 0, 1, 0]],
  [4, 3, [1, 0, 1, 0, 2, 1, 1, 1, 0, 0, 0, 0, 0, 3, 0]],
])('at connectivity %i there are %i, in raster order', async (connectivity, count, labels) => {
  const inputs = [drawn('#.#.#', '###..', '...#.')];
  const { output, result } = await bench.run({ op: 'label', inputs, params: { connectivity } });
  expect([output.type, [...output.data], result]).toEqual(['s32', labels, { count }]);
});

test('it equals its definition', async () => {
  const random = new Random(8);
  for (let trial = 0; trial < 40; trial++) {
    const image = randomMask(random, random.integer(1, 14), random.integer(1, 9), 50);
    const params = { connectivity: random.pick([4, 8]) };
    const { output } = await bench.run({ op: 'label', inputs: [image], params });
    expect(output.data).toEqual(definition(image, params.connectivity));
  }
});

test('the vector form equals the reference, at any width and density', async () => {
  const random = new Random(9);
  for (let width = 62; width < 200; width++) {
    const percent = random.pick([0, 5, 40, 60, 97, 100]);
    const inputs = [randomMask(random, width, random.integer(1, 30), percent)];
    const trial = { op: 'label', inputs, params: { connectivity: random.pick([4, 8]) } };
    await expect(bench.compare(trial, onCpu)).resolves.toBeDefined();
  }
});

test('a chessboard has the most runs, and a snake the longest component', async () => {
  const board = mapped(snake(129, 41), (x, y) => (x + y + 1) % 2);
  const countOf = async (image) =>
    (await bench.compare({ op: 'label', inputs: [image], params: { connectivity: 4 } })).result
      .count;
  expect([await countOf(board), await countOf(snake(301, 90))]).toEqual([2645, 1]);
});

test('it writes over all of `into`, and is a host stage', async () => {
  const inputs = [randomMask(new Random(10), 70, 9, 40)];
  const into = new Random(11).image({ width: 70, height: 9, type: 's32' });
  const options = { into, verify: true };
  const { output, report } = await bench.run({ op: 'label', inputs, options }, 'board');
  expect(output.data).toBe(into.data);
  expect(output.data).toEqual(definition(inputs[0], 8));
  expect(report.placement).toMatchObject([{ stage: 'label', backend: 'host' }]);
});
