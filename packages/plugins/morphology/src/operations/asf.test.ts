import { Random, TestBench } from '@stripline/authoring';
import { afterAll, expect, test } from 'vitest';
import morphology from '../index.ts';

const bench = await TestBench.open(morphology);
afterAll(() => bench.close());

const image = new Random(4).image({ width: 29, height: 17, type: 'u16' });

const run = async (op, input, params) => (await bench.run({ op, inputs: [input], params })).output;

test.each([
  [{}, ['open', 'close'], ['octagon:1', 'octagon:2', 'octagon:3']],
  [{ se: 'disk:2', first: 'close' }, ['close', 'open'], ['disk:1', 'disk:2']],
  [{ se: 'rect:5x5' }, ['open', 'close'], ['rect:3x3', 'rect:5x5']],
  [{ se: 'diamond:0' }, [], []],
])('%j is a chain of openings and closings', async (params, ops, elements) => {
  let expected = image;
  for (const se of elements) for (const op of ops) expected = await run(op, expected, { se });
  expect(await run('asf', image, params)).toEqual(expected);
});

test.each(['rect:4x4', 'rect:3x5', 'ellipse:5x5', 'line:5:0', 'disk:33'])(
  '%s is refused',
  async (se) => {
    await expect(run('asf', image, { se })).rejects.toThrow(/asf: --se must/);
  },
);

test('it is the same on every back end', async () => {
  const trial = { op: 'asf', inputs: [image], params: { se: 'diamond:2' } };
  await expect(bench.compare(trial)).resolves.toBeDefined();
});
