import { Random, TestBench } from '@stripline/authoring';
import { afterAll, expect, test } from 'vitest';
import morphology from '../index.ts';
import { drawn, mapped, pictureOf, randomMask, sampleAt } from '../morphology.fixture.ts';

const bench = await TestBench.open(morphology);
afterAll(() => bench.close());

const run = async (image, pattern) =>
  (await bench.run({ op: 'hit-miss', inputs: [image], params: { pattern } })).output;

test('by default it finds isolated pixels, at the edge too', async () => {
  const output = await run(drawn('#...#', '..#.#', '.....'));
  expect(pictureOf(output)).toEqual(['#....', '..#..', '.....']);
});

test('it equals its definition, for any pattern', async () => {
  const random = new Random(5);
  for (let trial = 0; trial < 60; trial++) {
    const [width, height] = [random.integer(1, 3), random.integer(1, 2)];
    const row = () => Array.from({ length: width }, () => random.integer(-1, 1));
    const pattern = Array.from({ length: height }, row);
    const image = randomMask(random, 9, 6, 50);
    const fits = (x, y) =>
      pattern.flat().every((wanted, index) => {
        const [i, j] = [index % width, Math.floor(index / width)];
        const sample = sampleAt(image, x + i - (width >> 1), y + j - (height >> 1));
        return wanted === 0 || sample === undefined || sample > 0 === wanted > 0;
      });
    expect(await run(image, pattern)).toEqual(mapped(image, (x, y) => 255 * fits(x, y)));
  }
});

test.each(['u8', 'u16'])('%s colour is foreground where its grey is not 0', async (type) => {
  const image = new Random(6).image({ width: 4, height: 1, channels: 3, type });
  image.data.set([1, 0, 0, 0, 1, 0, 0, 0, 4, 0, 0, 5]);
  expect(pictureOf(await run(image, '1'))).toEqual(['.#.#']);
});

test('other entries are refused', async () => {
  await expect(run(drawn('#'), '1,2')).rejects.toThrow(/--pattern must hold only 1, -1 and 0/);
});

test('it is the same on every back end', async () => {
  const inputs = [randomMask(new Random(7), 67, 13, 50)];
  const { output } = await bench.compare({
    op: 'hit-miss',
    inputs,
    params: { pattern: '1,0,-1;0,1,0' },
  });
  expect(output.data).toContain(255);
});
