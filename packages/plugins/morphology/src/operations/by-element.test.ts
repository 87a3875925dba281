import { Random, TestBench } from '@stripline/authoring';
import { afterAll, expect, test } from 'vitest';
import morphology from '../index.ts';
import { imageOf, mapped, sampleAt } from '../morphology.fixture.ts';

const bench = await TestBench.open(morphology);
afterAll(() => bench.close());

const HOOK = '1,1,1,0;0,0,1,0;0,0,0,1';

const run = async (op, image, params) => (await bench.run({ op, inputs: [image], params })).output;
const topOf = (image) => (image.type === 'u8' ? 255 : 65535);

/** Dilation for a sign of 1, and erosion for -1. */
function extreme(image, sign, { se, heights, reflect }) {
  const turn = reflect && sign > 0 ? -1 : 1;
  return mapped(image, (x, y, channel) => {
    const seen = se.flatMap((row, j) =>
      row.flatMap((member, i) => {
        const [dx, dy] = [i - (row.length >> 1), j - (se.length >> 1)];
        const sample = sampleAt(image, x + turn * dx, y + turn * dy, channel);
        return member && sample !== undefined ? sign * sample + (heights?.[j][i] ?? 0) : [];
      }),
    );
    return Math.min(Math.max(sign * Math.max(...seen), 0), topOf(image));
  });
}

function definitions(image, params) {
  const step = (sign) => (start) =>
    Array.from({ length: params.iterations }).reduce((each) => extreme(each, sign, params), start);
  const [erode, dilate] = [step(-1), step(1)];
  const less = (a, b) => mapped(a, (...at) => Math.max(sampleAt(a, ...at) - sampleAt(b, ...at), 0));
  const [open, close] = [dilate(erode(image)), erode(dilate(image))];
  return {
    erode: erode(image),
    dilate: dilate(image),
    open,
    close,
    gradient: less(dilate(image), erode(image)),
    tophat: less(image, open),
    blackhat: less(close, image),
  };
}

function randomParams(random, top) {
  const [width, height] = [random.integer(1, 5), random.integer(1, 4)];
  const grid = (entry) =>
    Array.from({ length: height }, () => Array.from({ length: width }, entry));
  const se = grid(() => random.integer(0, 1));
  se[random.integer(0, height - 1)][random.integer(0, width - 1)] = 7;
  const heights = random.pick([undefined, grid(() => random.integer(-2, 2) * (top >> 3))]);
  return { se, heights, iterations: random.integer(1, 2), reflect: random.pick([true, false]) };
}

test('an even element reaches further left than right, and skips what is outside', async () => {
  const output = await run('erode', imageOf([[5, 9, 1, 7]]), { se: 'rect:2x3' });
  expect([...output.data]).toEqual([5, 5, 1, 1]);
});

test('where the whole element is outside, the result is neutral at any height', async () => {
  const params = { se: '1,0,0', heights: '40,0,0' };
  expect([...(await run('erode', imageOf([[50, 9]]), params)).data]).toEqual([255, 10]);
  expect([...(await run('dilate', imageOf([[50, 9]]), params)).data]).toEqual([0, 90]);
});

test('every op equals its definition, for any element', async () => {
  const random = new Random(1);
  for (let trial = 0; trial < 60; trial++) {
    const image = random.image({
      width: random.integer(1, 9),
      height: random.integer(1, 7),
      channels: random.pick([1, 3]),
      type: random.pick(['u8', 'u16']),
    });
    const params = randomParams(random, topOf(image));
    for (const [op, expected] of Object.entries(definitions(image, params))) {
      expect(await run(op, image, params), `${op} ${JSON.stringify(params)}`).toEqual(expected);
    }
  }
});

test('with --reflect, an opening by an asymmetric element is idempotent', async () => {
  const params = { se: HOOK, reflect: true };
  const once = await run('open', new Random(3).image({ width: 15, height: 11 }), params);
  expect(await run('open', once, params)).toEqual(once);
});

test('a 1-bit image stays one', async () => {
  const output = await run('gradient', { ...imageOf([[0, 255, 255]]), bilevel: true }, {});
  expect(output).toEqual({ ...imageOf([[255, 255, 0]]), bilevel: true });
});

test.each([
  [{ se: 'blob:3' }, /--se must be one of rect:WxH/],
  [{ se: 'disk:600' }, /--se must be 1 to 1023 pixels across/],
  [{ se: '0,0;0,0' }, /--se must have a pixel that is not 0/],
  [{ se: '1,1;1' }, /--se must have rows of one length/],
  [{ heights: '1,2' }, /--heights is 2x1, and the grid of --se is 3x3/],
  [{ se: 'rect:1x1', heights: '70000' }, /--heights must be from -65535 to 65535/],
  [{ iterations: 101 }, /--iterations must be at most 100/],
  [{ se: 'disk:300', iterations: 9 }, /\(601x601\) times --iterations \(9\) must be at most/],
])('%j is refused', async (params, message) => {
  await expect(run('erode', imageOf([[1]]), params)).rejects.toThrow(message);
});

test.each([
  ['erode', 'u8', { se: 'rect:4x6' }],
  ['dilate', 'u16', { se: 'rect:41x17' }],
  ['erode', 'u8', { se: 'rect:301x1' }],
  ['dilate', 'u8', { se: 'rect:1x1' }],
  ['open', 'u8', { se: HOOK, reflect: true }],
  ['close', 'u16', { se: 'rect:3x2', heights: '-900,0,700;700,3000,-5' }],
  ['gradient', 'u8', { se: 'disk:3' }],
  ['tophat', 'u16', { se: 'line:7:120' }],
  ['blackhat', 'u8', { se: 'cross:5x3', iterations: 2 }],
])('%s of %s by %j is the same on every back end', async (op, type, params) => {
  const inputs = [new Random(2).image({ width: 67, height: 13, type })];
  await expect(bench.compare({ op, inputs, params })).resolves.toBeDefined();
});

test('an element too ragged to compile is refused', async () => {
  const se = Array.from({ length: 200 }, (_, y) =>
    Array.from({ length: 200 }, (_, x) => (x + y) % 2),
  );
  const inputs = [{ width: 1, height: 1, channels: 1, type: 'u8', data: Uint8Array.of(0) }];
  await expect(bench.run({ op: 'dilate', inputs, params: { se } })).rejects.toThrow(
    '20000 vertical runs',
  );
});
