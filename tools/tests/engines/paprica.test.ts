// PAPRICA's RTL in shapes so small that every block is cut into tiles and pieces.

import { times } from 'stripline/sdk';
import paprica from '@stripline/plugin-paprica';
import { Random } from 'stripline/testing';
import { describe, expect, test } from 'vitest';
import { randomProgram } from '../../../packages/plugins/paprica/src/paprica.fixture.ts';
import { bareBench } from './engines.fixture.ts';

const trialOf = (program, inputs) => ({ op: 'paprica', inputs, params: { program } });

describe.each([
  { columns: 32, rowBits: 3, programBits: 8, templateBits: 6 },
  { columns: 64, rowBits: 5, programBits: 9, templateBits: 6 },
])('tiles of $columns columns and 2^$rowBits rows', async (shape) => {
  const streamWidths = { inputBytes: shape.columns / 8, outputBytes: shape.columns / 8 };
  const { port, bench, clocksOf } = await bareBench(paprica, shape, streamWidths);
  const random = new Random(shape.columns);

  test.each([
    [32, 8, undefined, 0],
    [70, 11, undefined, 30],
    [9, 35, 3, 60],
  ])(
    '%ix%i, in strips of %s rows, with stalls in %i clocks of 100',
    async (width, height, stripRows, stalls) => {
      Object.assign(port, { stripRows, stalls });
      const inputs = times(2, () => random.image({ width, height }));
      await expect(
        bench.compare(trialOf({ text: randomProgram(random) }, inputs), ['board']),
      ).resolves.toBeDefined();
    },
  );

  test('a block longer than the program memory carries its layers across', async () => {
    Object.assign(port, { stripRows: undefined, stalls: 0 });
    const inputs = [random.image({ width: 9, height: 5 })];
    await expect(bench.compare(trialOf('lib:kirsch', inputs), ['board'])).resolves.toBeDefined();
  });

  test('a block takes the clocks that explain gives', async () => {
    const image = random.image({ width: 100, height: 40 });
    const program = {
      name: 'a',
      text: '.in L0..7\n.out L1\n.template T x2 1--/---/--0\nL2 = T(L1) %A\nL1 = EXP(L2) ^ L1',
    };
    const { busy } = await clocksOf(() => bench.compare(trialOf(program, [image]), ['board']));
    const op = paprica.operations.find(({ name }) => name === 'paprica');
    const { rows } = await op.explain({ images: [image] }, { program }, { shapeOf: () => shape });
    expect(rows[0].at(-1)).toBe(busy);
  });

  test('an operator with too many templates is refused by name', async () => {
    const text = `.in L1\n.out L1\n${'.template BIG x8 111/111/111\n'.repeat(3)}L1 = BIG(L1)`;
    const attempt = bench.run(trialOf({ text }, [random.image({ width: 4, height: 4 })]), 'board');
    await expect(attempt).rejects.toThrow('BIG have 72 rows, and the engine holds 64');
  });
});
