import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { hasTool, Random, TestBench } from '@stripline/authoring';
import { times } from '@stripline/core/sdk';
import layout, { flatLayout } from '@stripline/plugin-layout';
import { Polygons } from '@stripline/plugin-layout/geometry';
import { afterAll, expect, test } from 'vitest';
import paprica from '../index.ts';
import { pictureOf } from '../paprica.fixture.ts';

const bench = await TestBench.open(layout, paprica);
afterAll(() => bench.close());

/** Boxes are in nanometres, and a cell is 10 of them. */
function trialOf(boxes, rules) {
  const polygons = new Map(
    Object.entries(boxes).map(([name, each]) => [name, Polygons.ofBoxes(each)]),
  );
  const text = `grid 0.01\nlayer a A\nlayer b B\n${rules}`;
  return {
    op: 'drc',
    inputs: [flatLayout(0.001, 'TOP', { polygons })],
    params: { rules: { text } },
  };
}

const check = (...given) => bench.run(trialOf(...given), 'wasm');

test('every back end marks each cell with the first rule that it breaks', async () => {
  const boxes = {
    A: [
      [0, 0, 10, 20],
      [20, 0, 50, 20],
    ],
    B: [[0, 0, 30, 10]],
  };
  const rules =
    'derive c b not a\nwidth w a 0.02\nspace s a 0.02\nenclosure e a c 0.01\nspace fine b 0.02';
  const { output, result } = await bench.compare(trialOf(boxes, rules));
  expect(pictureOf(output).slice(2, 4)).toEqual(['..##.....', '..##.....']);
  expect([...output.data.subarray(29, 32)]).toEqual([1, 2, 0]);
  expect(result).toMatchObject({ width: 9, height: 6, origin: [-2, 4], exact: true, clean: false });
  expect(result.broken).toBe('w (1), s (1), e (1)');
  expect(result.rules[2]).toEqual({
    name: 'e',
    cells: 1,
    regions: 1,
    boxes: [[0.01, 0, 0.02, 0.01]],
  });
});

test.each([
  [640, true],
  [630, false],
])('under a width of 64 cells, a bar of %i nm is clean: %s', async (side, clean) => {
  const { result } = await check({ A: [[0, 0, side, 9000]] }, 'width w a 0.64');
  expect(result).toMatchObject({ clean, emptyLayers: ['b'] });
});

test('a misspelt layer is pointed at, beside the layers that there are', async () => {
  const boxes = [[0, 0, 20, 20]];
  const { report } = await check({ A: boxes, BB: boxes }, 'width w b 0.02');
  expect(report.warnings).toEqual([
    '<text>:3: the layout has no shape on the layer b (B). Its own are: A, BB.',
  ]);
});

test('a shape off the grid makes the check inexact, and is pointed at', async () => {
  const { result, report } = await check(
    { A: [[0, 0, 25, 20]], B: [[0, 0, 20, 20]] },
    'width w a 0.02',
  );
  expect(result.exact).toBe(false);
  expect(report.warnings).toEqual([
    expect.stringContaining('a is off the grid or slanted at (0.025, 0)'),
  ]);
});

test.each([
  [{ C: [[0, 0, 10, 10]] }, 'width w a 0.02', 'no shape on any layer'],
  [{ A: [[0, 0, 10, 10]] }, '', '<text>:3: the file ends with no rule'],
  [{ A: [[0, 0, 1e6, 1e6]] }, 'width w a 0.02', 'would be 100004x100004'],
])('%j under %j is refused', async (boxes, rules, message) => {
  await expect(check(boxes, rules)).rejects.toThrow(message);
});

test.skipIf(!hasTool('klayout'))("each verdict is KLayout's", async () => {
  const random = new Random(7);
  const box = (longest) => {
    const [x, y] = times(2, () => 10 * random.integer(0, 24));
    return [x, y, x + 10 * random.integer(2, longest), y + 10 * random.integer(2, longest)];
  };
  const cases = times(150, () => ({
    A: times(random.integer(1, 5), () => box(22)),
    B: times(random.integer(1, 2), () => box(4)),
    distance: 10 * random.integer(2, 5),
  }));
  const script = fileURLToPath(new URL('klayout_verdicts.py', import.meta.url));
  const options = { input: JSON.stringify(cases), timeout: 120_000 };
  const theirs = JSON.parse(execFileSync('klayout', ['-b', '-r', script], options));
  const ours = [];
  for (const { distance, ...boxes } of cases) {
    const rules = ['width w a', 'space s a', 'separation p a b', 'enclosure e a b'];
    const { result } = await check(
      boxes,
      rules.map((rule) => `${rule} ${distance / 1000}`).join('\n'),
    );
    ours.push(result.rules.map(({ cells }) => cells > 0));
  }
  expect(ours).toEqual(theirs);
  expect(times(4, (rule) => new Set(ours.map((verdicts) => verdicts[rule])).size)).toEqual([
    2, 2, 2, 2,
  ]);
});
