// Each program of the library against its definition in plain arithmetic.

import { Random, TestBench } from '@stripline/authoring';
import { times } from '@stripline/core/sdk';
import { afterAll, expect, test } from 'vitest';
import paprica from '../index.ts';
import { libraryNames } from './library.ts';

const bench = await TestBench.open(paprica);
afterAll(() => bench.close());

const [WIDTH, HEIGHT] = [35, 14];
const RING = [
  [0, -1],
  [1, -1],
  [1, 0],
  [1, 1],
  [0, 1],
  [-1, 1],
  [-1, 0],
  [-1, -1],
];

/** A field is a function of x and y that is 0 outside the image. */
const samplesOf = (field) =>
  times(WIDTH * HEIGHT, (at) => field(at % WIDTH, Math.floor(at / WIDTH)));
const fieldOf = (samples) => (x, y) =>
  x >= 0 && x < WIDTH && y >= 0 && y < HEIGHT ? samples[y * WIDTH + x] : 0;
const frozen = (field) => fieldOf(samplesOf(field));
const sum = (values) => values.reduce((a, b) => a + b);
const ringOf = (field, x, y) => RING.map(([dx, dy]) => field(x + dx, y + dy));
const around = (field, x, y, side = 3) =>
  times(side * side, (at) =>
    field(x + (at % side) - (side >> 1), y + Math.floor(at / side) - (side >> 1)),
  );
const weighted = (field, x, y, weights) =>
  sum(around(field, x, y).map((value, at) => value * weights[at]));

function untilStable(start, step) {
  const next = frozen(step(start));
  return samplesOf(next).join() === samplesOf(start).join() ? start : untilStable(next, step);
}

function thinningPass(field, isSecond) {
  return frozen((x, y) => {
    const ring = ringOf(field, x, y);
    const [north, , east, , south, , west] = ring;
    const rises = ring.filter((value, at) => value > ring.at(at - 1)).length;
    const isSpared = isSecond ? north && west && (east || south) : east && south && (north || west);
    return sum(ring) >= 2 && sum(ring) <= 6 && rises === 1 && !isSpared ? 0 : field(x, y);
  });
}

function network(input, feedback, control) {
  const bipolar = (field) => (x, y) => 2 * field(x, y) - 1;
  return untilStable(
    frozen(() => 1),
    (state) => (x, y) =>
      Number(
        weighted(bipolar(state), x, y, feedback) + weighted(bipolar(input), x, y, control) > 1,
      ),
  );
}

const DEFINITIONS = {
  add: (a, b) => (x, y) => a(x, y) + b(x, y),
  sub: (a, b) => (x, y) => a(x, y) - b(x, y),
  min: (a, b) => (x, y) => Math.min(a(x, y), b(x, y)),
  max: (a, b) => (x, y) => Math.max(a(x, y), b(x, y)),
  dx: (a) => (x, y) => a(x + 1, y) - a(x - 1, y),
  dy: (a) => (x, y) => a(x, y + 1) - a(x, y - 1),
  average: (a) => (x, y) => weighted(a, x, y, [1, 2, 1, 2, 4, 2, 1, 2, 1]) >> 4,
  kirsch: (a) => (x, y) => {
    const ring = ringOf(a, x, y);
    const threes = ring.map((value, at) => value + ring.at(at - 1) + ring.at(at - 2));
    return Math.max(...threes.map((three) => 5 * three - 3 * (sum(ring) - three)));
  },
  prewitt: (a) => (x, y) =>
    Math.abs(weighted(a, x, y, [-1, 0, 1, -1, 0, 1, -1, 0, 1])) +
    Math.abs(weighted(a, x, y, [-1, -1, -1, 0, 0, 0, 1, 1, 1])),
  gradient: (a) => (x, y) => Math.max(...around(a, x, y)) - Math.min(...around(a, x, y)),
  cluster: (a) => (x, y) => {
    const [low, high] = [Math.min(...around(a, x, y, 5)), Math.max(...around(a, x, y, 5))];
    return a(x, y) - low <= high - a(x, y) ? low : high;
  },
  flow: (a, b) => {
    const differences = times(25, (code) =>
      frozen((x, y) => Math.abs(a(x, y) - b(x + (code % 5) - 2, y + Math.floor(code / 5) - 2))),
    );
    return (x, y) => {
      const costs = differences.map((field) => sum(around(field, x, y)));
      return costs[12] === Math.min(...costs) ? 12 : costs.indexOf(Math.min(...costs));
    };
  },
  thin: (a) => untilStable(a, (field) => thinningPass(thinningPass(field, false), true)),
  'cnn-edge': (a) =>
    network(
      a,
      times(9, () => 0),
      [-1, -1, -1, -1, 8, -1, -1, -1, -1],
    ),
  'cnn-fill': (a) => network(a, [0, 1, 0, 1, 2, 1, 0, 1, 0], [0, 0, 0, 0, 4, 0, 0, 0, 0]),
};

/** Noise with a white corner and a black one, for the widest sums and for ties. */
function picture(random, isMask) {
  const image = random.image({ width: WIDTH, height: HEIGHT });
  const noise = fieldOf(image.data.map((level) => (isMask ? Number(level > 60) : level)));
  const white = isMask ? 1 : 255;
  image.data.set(samplesOf((x, y) => (x < 7 && y < 6 ? white : x > 27 && y > 7 ? 0 : noise(x, y))));
  return image;
}

test.each(libraryNames())('%s equals its definition', async (program) => {
  const [random, define] = [new Random(4), DEFINITIONS[program.slice('lib:'.length)]];
  const inputs = times(define.length, () => picture(random, /thin|cnn/.test(program)));
  const { output } = await bench.compare({ op: 'paprica', inputs, params: { program } }, ['wasm']);
  expect([...output.data]).toEqual(samplesOf(define(...inputs.map(({ data }) => fieldOf(data)))));
});

test('a name that is not in the library gets a suggestion', async () => {
  const attempt = bench.run({
    op: 'paprica',
    inputs: [picture(new Random(1))],
    params: { program: 'lib:kirsh' },
  });
  await expect(attempt).rejects.toMatchObject({ hint: 'Did you mean lib:kirsch?' });
});
