import { Random, TestBench } from '@stripline/authoring';
import { createImage, times } from '@stripline/core/sdk';
import { afterAll, expect, test } from 'vitest';
import { ALU_NAMES } from './chain/pixel.ts';
import map from './index.ts';
import { randomMask, randomProgram, rowOf, signedPicture } from './map.fixture.ts';

const bench = await TestBench.open(map);
afterAll(() => bench.close());

const software = bench.places.filter((place) => place !== 'board');
const trialOf = (text, inputs, params) => ({
  op: 'map',
  inputs,
  params: { program: { text }, ...params },
});
const run = (...given) => bench.compare(trialOf(...given), ['wasm']);

test.each([
  ['map-dilate', 'blank', [10, 250, 255]],
  ['map-erode', 'blank', [10, 21, -256]],
  ['map-erode', 'ignore', [10, 21, 30]],
])('%s with a border of %s gives %j everywhere', async (op, border, expected) => {
  const params = { mask: { text: '. 0 9' }, border };
  const { output } = await bench.compare({ op, inputs: [rowOf(10, 250, 30)], params });
  expect([...output.data]).toEqual(expected);
});

test.each([
  ['add', [255, -255, 10, -256, -256]],
  ['sub', [100, -100, 0, -256, -256]],
  ['rsub', [-100, 100, 0, -256, -256]],
  ['absdiff', [100, 100, 0, -256, -256]],
  ['min', [100, -200, 5, -256, -256]],
  ['max', [200, -100, 5, 7, -256]],
  ['eq', [0, 0, 255, 0, 255]],
  ['gt', [255, 0, 0, 0, 0]],
  ['lt', [0, 255, 0, 255, 0]],
  ['keep', [200, -256, 5, -256, -256]],
  ['fill', [200, -200, 5, 7, -256]],
])('%s gives %j', async (name, expected) => {
  const inputs = [rowOf(200, -200, 5, -256, -256), rowOf(100, -100, 5, 7, -256)];
  expect([...(await run(`m2 = m0 | ${name} m1\noutput m2`, inputs)).output.data]).toEqual(expected);
});

test.each(ALU_NAMES)('%s is the same on every tier, for all 512 x 512 pairs', async (name) => {
  const inputs = [(at) => at % 512, (at) => at >> 9].map((codeOf) => {
    const image = createImage({ width: 512, height: 512, channels: 1, type: 's16' });
    image.data.set(image.data.map((_, at) => codeOf(at) - 256));
    return image;
  });
  await expect(
    bench.compare(trialOf(`m0 = m0 | ${name} m1\noutput m0`, inputs), software),
  ).resolves.toBeDefined();
});

test('an erosion and then a dilation is an opening, for a lopsided mask too', async () => {
  const text = `
    mask k
      0 -5 .
      . 0 -20
      . . .
    end
    m1 = m0 | erode k ignore | dilate k
    m2 = m1 | erode k ignore | dilate k | eq m1
    m3 = m1 | gt m0 | rsub 255 | min m2
    output m3`;
  const { result } = await run(text, [new Random(1).image({ width: 20, height: 9 })]);
  expect(result).toMatchObject({ volume: 255 * 180, passes: 6 });
});

test('loops and tests read the latest volume, and reports list it', async () => {
  const text = `
    repeat
      m0 = m0 | sub 4 | max 0
      report left
    until stable
    if defined != 2
      report never
    else
      for 2
        m1 = m1 | fill 0 | add 1
      end
    end
    output m1`;
  expect((await run(text, [rowOf(9, 2)])).result).toEqual({
    width: 2,
    height: 1,
    volume: 4,
    defined: 2,
    passes: 6,
    reports: { left: [5, 1, 0, 0] },
  });
});

test.each([
  ['m0', [3, -256], 3],
  ['m5', [-256, -256], 0],
])('%s can be the output though no line writes it', async (memory, pixels, volume) => {
  const { output, result } = await run(`output ${memory}`, [rowOf(3, -256)]);
  expect([[...output.data], result.volume, result.passes]).toEqual([pixels, volume, 0]);
});

test('each assignment and each round is a step', async () => {
  const within = (maxSteps) => run('for 3\nm0 = m0\nend\noutput m0', [rowOf(1)], { maxSteps });
  await expect(within(6)).resolves.toBeDefined();
  await expect(within(5)).rejects.toThrow('<text>:2: the program is still running after 5 steps');
});

test.each([
  [[rowOf(0, 256)], 'has 256 at (1, 0)'],
  [[rowOf(0), rowOf(0, 0)], 'one size'],
  [times(9, () => rowOf(0)), '8 memories'],
  [[createImage({ width: 1, height: 1, channels: 3, type: 'u8' })], 'one channel'],
])('bad inputs are refused, %#', async (inputs, message) => {
  await expect(run('output m0', inputs)).rejects.toThrow(message);
});

test('it writes into an earlier output, unless that is an input', async () => {
  const random = new Random(2);
  const [image, other] = times(2, () => signedPicture(random, { width: 40, height: 9 }));
  const trial = {
    op: 'map-dilate',
    inputs: [image],
    params: { mask: { text: randomMask(random, 7, 7) } },
  };
  const { output } = await bench.run(trial);
  for (const into of [other, image]) {
    await bench.run({ ...trial, options: { into } }, 'wasm');
    expect(into.data).toEqual(output.data);
  }
});

test.each([
  [1, 1, ['wasm']],
  [31, 5, ['wasm']],
  [33, 50, software],
  [200, 101, ['wasm']],
  [23, 9, ['board']],
])('a random program at %ix%i is the same on %j', async (width, height, places) => {
  const random = new Random(width);
  const inputs = [random.image({ width, height }), signedPicture(random, { width, height })];
  const trial = { ...trialOf(randomProgram(random), inputs), options: { threads: 2 } };
  await expect(bench.compare(trial, places)).resolves.toBeDefined();
});

test('an endless program can be cancelled', async () => {
  const trial = trialOf('repeat\nm0 = m0\nuntil volume < 0\noutput m0', [rowOf(1)], {
    maxSteps: 1e6,
  });
  const attempt = bench.run({ ...trial, options: { signal: AbortSignal.timeout(20) } });
  await expect(attempt).rejects.toThrow(/cancelled|aborted/);
});
