import { Random, TestBench } from '@stripline/authoring';
import { afterAll, expect, test } from 'vitest';
import morphology from '../index.ts';
import {
  drawn,
  mapped,
  neighbours,
  pictureOf,
  sampleAt,
  snake,
  untilStable,
} from '../morphology.fixture.ts';

const bench = await TestBench.open(morphology);
afterAll(() => bench.close());

const grow = async (marker, mask, params, options) =>
  (await bench.run({ op: 'geodesic', inputs: [marker, mask], params, options })).output;

function definition(marker, mask, { mode, connectivity, steps }) {
  const [spread, limit] = mode === 'dilate' ? [Math.max, Math.min] : [Math.min, Math.max];
  const step = (image, offsets) =>
    mapped(image, (x, y, channel) => {
      const seen = offsets.flatMap(([dx, dy]) => sampleAt(image, x + dx, y + dy, channel) ?? []);
      return limit(spread(sampleAt(image, x, y, channel), ...seen), sampleAt(mask, x, y, channel));
    });
  return untilStable(
    step(marker, []),
    (each) => step(each, neighbours(connectivity)),
    steps || Infinity,
  );
}

test.each([
  [{}, ['###..', '...#.']],
  [{ connectivity: 4 }, ['###..', '.....']],
  [{ steps: 1 }, ['##...', '.....']],
])('%j keeps what the marker reaches', async (params, rows) => {
  const output = await grow(drawn('#....', '#....'), drawn('###..', '...#.'), params);
  expect(pictureOf(output)).toEqual(rows);
});

test('it equals its definition', async () => {
  const random = new Random(17);
  for (let trial = 0; trial < 100; trial++) {
    const shape = {
      width: random.integer(1, 22),
      height: random.integer(1, 12),
      channels: random.pick([1, 1, 3]),
      type: random.pick(['u8', 'u16']),
    };
    const params = {
      mode: random.pick(['dilate', 'erode']),
      connectivity: random.pick([4, 8]),
      steps: random.pick([0, 0, 0, 3, 8, 11, 1e9]),
    };
    const [noise, mask] = [random.image(shape), random.image(shape)];
    const neutral = params.mode === 'dilate' ? 0 : 65535;
    const marker = mapped(noise, (...at) =>
      random.integer(0, 20) ? neutral : sampleAt(noise, ...at),
    );
    expect(await grow(marker, mask, params)).toEqual(definition(marker, mask, params));
  }
});

test('steps are counted exactly over several graphs, on every back end', async () => {
  const mask = snake(9, 7);
  const marker = mapped(mask, (x, y) => (x + y === 0 ? 200 : 0));
  const params = { connectivity: 4, steps: 27 };
  const { output } = await bench.compare({ op: 'geodesic', inputs: [marker, mask], params });
  expect(output.data.filter((sample) => sample === 200)).toHaveLength(28);
});

test('the highest of many seeds floods a long snake', async () => {
  const mask = snake(1001, 1000);
  const marker = mapped(mask, (x, y) => (y === 500 ? x >> 2 : 0));
  const { data } = await grow(marker, mask);
  expect(data.every((sample, index) => sample === Math.min(mask.data[index], 250))).toBe(true);
});

test('work on a large image can be cancelled', async () => {
  const side = 4000;
  const image = {
    width: side,
    height: side,
    channels: 1,
    type: 'u8',
    data: new Uint8Array(side * side),
  };
  await grow(drawn('#'), drawn('#'));
  const signal = AbortSignal.timeout(20);
  await expect(grow(image, image, {}, { signal })).rejects.toMatchObject({ code: 'cancelled' });
});

test('a marker and a mask of different shapes are refused', async () => {
  await expect(grow(drawn('##'), drawn('#'))).rejects.toThrow(
    /marker is 2x1 u8, and the mask is 1x1 u8/,
  );
});
