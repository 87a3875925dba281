import { Random, TestBench } from '@stripline/authoring';
import { afterAll, expect, test } from 'vitest';
import morphology from '../index.ts';
import { drawn, imageOf, randomMask } from '../morphology.fixture.ts';

const bench = await TestBench.open(morphology);
afterAll(() => bench.close());
const onCpu = bench.places.filter((place) => place !== 'board');

const METRICS = {
  l1: (dx, dy) => dx + dy,
  chessboard: Math.max,
  'l2-squared': (dx, dy) => dx * dx + dy * dy,
};

const measure = async (image, metric) =>
  (await bench.compare({ op: 'distance', inputs: [image], params: { metric } }, onCpu)).output;

function definition({ width, data }, metric) {
  const places = Array.from(data, (_, index) => [index % width, Math.floor(index / width)]);
  const zeros = places.filter((_, index) => data[index] === 0);
  const none = metric === 'l2-squared' ? 2 ** 31 - 1 : 65535;
  return places.map(([x, y]) =>
    Math.min(none, ...zeros.map(([u, v]) => METRICS[metric](Math.abs(x - u), Math.abs(y - v)))),
  );
}

test.each([
  ['l1', 'u16', [0, 1, 2, 1, 2, 3]],
  ['chessboard', 'u16', [0, 1, 2, 1, 1, 2]],
  ['l2-squared', 's32', [0, 1, 4, 1, 2, 5]],
])('%s writes %s, and what is outside is not zero', async (metric, type, distances) => {
  const output = await measure(drawn('.##', '###'), metric);
  expect([output.type, [...output.data]]).toEqual([type, distances]);
});

test.each(Object.keys(METRICS))('%s equals its definition, at any width', async (metric) => {
  const random = new Random(12);
  for (let width = 1; width < 100; width++) {
    const image = randomMask(
      random,
      width,
      random.integer(1, 12),
      random.pick([70, 98, 99.7, 100]),
    );
    expect([...(await measure(image, metric)).data]).toEqual(definition(image, metric));
  }
});

test.each(Object.keys(METRICS))('%s saturates far from a zero, across or down', async (metric) => {
  const row = imageOf([Array.from({ length: 70_000 }, (_, x) => Math.min(x, 1))]);
  for (const image of [row, { ...row, width: 1, height: row.width }]) {
    expect([...(await measure(image, metric)).data]).toEqual(definition(image, metric));
  }
});

test('a u16 sample is foreground even if its low byte is 0', async () => {
  const image = { ...drawn('...'), type: 'u16', data: Uint16Array.of(0, 256, 512) };
  const { output } = await bench.compare({ op: 'distance', inputs: [image] });
  expect([...output.data]).toEqual([0, 1, 2]);
});

test('it writes over all of `into`', async () => {
  const inputs = [randomMask(new Random(13), 45, 9, 95)];
  const into = new Random(14).image({ width: 45, height: 9, type: 'u16' });
  const { output } = await bench.run({ op: 'distance', inputs, options: { into } }, 'wasm');
  expect(output.data).toBe(into.data);
  expect([...output.data]).toEqual(definition(inputs[0], 'l1'));
});
