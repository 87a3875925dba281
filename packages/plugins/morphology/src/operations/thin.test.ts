import { Random, TestBench } from '@stripline/authoring';
import { afterAll, expect, test } from 'vitest';
import morphology from '../index.ts';
import {
  drawn,
  mapped,
  neighbours,
  pictureOf,
  randomMask,
  sampleAt,
  untilStable,
} from '../morphology.fixture.ts';

const bench = await TestBench.open(morphology);
afterAll(() => bench.close());

const thin = async (image, options) =>
  (await bench.run({ op: 'thin', inputs: [image], options })).output;

function pass(image, isSecond) {
  return mapped(image, (x, y) => {
    const ring = neighbours(8).map(([dx, dy]) => sampleAt(image, x + dx, y + dy));
    const [north, , east, , south, , west] = ring;
    const count = ring.filter(Boolean).length;
    const rises = ring.filter((each, index) => each && !ring.at(index - 1)).length;
    const isSpared = isSecond ? north && west && (east || south) : east && south && (north || west);
    const goes = !ring.includes(undefined) && count >= 2 && count <= 6 && rises === 1 && !isSpared;
    return sampleAt(image, x, y) && !goes ? 255 : 0;
  });
}

test('a bar becomes a line, and a 1-bit image stays one', async () => {
  const bar = drawn('.........', '.#######.', '.#######.', '.#######.', '.........');
  const output = await thin({ ...bar, bilevel: true });
  expect(pictureOf(output)).toEqual([
    '.........',
    '.........',
    '..####...',
    '.........',
    '.........',
  ]);
  expect(output.bilevel).toBe(true);
});

test('it equals its definition', async () => {
  const random = new Random(15);
  for (let trial = 0; trial < 80; trial++) {
    const percent = random.pick([50, 80, 95, 99]);
    const image = randomMask(random, random.integer(1, 24), random.integer(1, 18), percent);
    expect(await thin(image)).toEqual(untilStable(image, (each) => pass(pass(each, false), true)));
  }
});

test('`into` may be the input', async () => {
  const image = randomMask(new Random(16), 21, 13, 85);
  const expected = await thin(image);
  await thin(image, { into: image });
  expect(image).toEqual(expected);
});
