import { expect, test } from 'vitest';
import { compute, imageOf, planOf, samplesOf } from './graph.fixture.ts';

const image = imageOf([[10, 20, 40]]);

test('a stage that uses a reduction runs in a later phase', async () => {
  const stretch = (a) => {
    const lifted = a.sub(a.reduceMin());
    return lifted.mul(90).div(lifted.reduceMax());
  };
  expect(await samplesOf(stretch, image)).toEqual([0, 30, 90]);
  expect(planOf((a) => stretch(a).saturate('u8'), image).phases).toHaveLength(3);
});

test('an output that a later phase needs is stored once', () => {
  const { phases } = planOf((a) => {
    const doubled = a.mul(2).saturate('u16');
    return { doubled, isPeak: doubled.equals(doubled.reduceMax()).saturate('u8') };
  }, image);
  expect(phases.map(({ graph }) => graph.outputs.length)).toEqual([1, 1]);
  expect(phases[1].inputSlots).toEqual([1]);
});

test('scalars come back as figures, and may be fractions or pass 32 bits', async () => {
  const { figures } = await compute(
    (a) => {
      const total = a.shiftLeft(23).reduceSum();
      return { total, mean: a.reduceSum().derive((sum) => sum / 4, { min: 0, max: 255 }) };
    },
    [imageOf([[255, 255, 255, 254]])],
  );
  expect(figures).toEqual({ total: 1019 * 2 ** 23, mean: 254.75 });
});

test.each([
  [(peak) => peak * 10, /outside its range/],
  [(peak) => peak / 3, /hold integers/],
])('a derived operand is checked on every run', async (derive, message) => {
  const build = (a) => a.add(a.reduceMax().derive(derive, { min: 0, max: 255 }));
  await expect(samplesOf(build, image)).rejects.toThrow(message);
});
