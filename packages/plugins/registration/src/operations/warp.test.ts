import { expect, test } from 'vitest';
import { bench, fieldOf, knownPair, painted, SMALL } from '../registration.fixture.ts';

const warp = (inputs, params = {}) => bench.run({ op: 'warp', inputs, params });

test('it repeats the output of register', async () => {
  const { inputs } = knownPair([12, 10, 8]);
  const { output, field } = await bench.run(
    { op: 'register', inputs, params: { iterations: 3 } },
    'wasm',
  );
  expect((await warp([inputs[1], field])).output).toEqual(output);
});

test('labels are blended with a warning, or kept', async () => {
  const labels = { ...painted([4, 1], (x) => [0, 10, 50, 90][x], 'u32'), intent: 1002 };
  const field = fieldOf([4, 1], () => [0.7, 5]);
  const blended = await warp([labels, field]);
  expect([...blended.output.data, ...blended.report.warnings]).toEqual([
    0,
    3,
    22,
    62,
    expect.stringContaining('nearest'),
  ]);
  expect([...(await warp([labels, field], { interpolation: 'nearest' })).output.data]).toEqual([
    0, 0, 10, 50,
  ]);
});

test('a field in the form that ITK writes draws a warning', async () => {
  const field = { ...fieldOf(SMALL.size, () => [0, 0, 0]), intent: 1007 };
  expect((await warp([SMALL, field])).report.warnings).toEqual([expect.stringContaining('ITK')]);
});

test('a colour image stays one', async () => {
  const image = {
    width: 2,
    height: 1,
    channels: 3,
    type: 'u8',
    data: Uint8Array.of(1, 2, 3, 4, 5, 6),
  };
  const { output } = await warp([image, fieldOf([2, 1], () => [-1, 0])]);
  expect(output).toEqual({ ...image, data: Uint8Array.of(4, 5, 6, 4, 5, 6) });
});

test.each([
  ['this one has 1', SMALL],
  ["the world's units", { ...fieldOf(SMALL.size, () => [0, 0, 0]), intent: 1006 }],
  ['differ in size', fieldOf([6, 5], () => [0, 0])],
])('it refuses a field with "%s"', async (message, field) => {
  await expect(warp([SMALL, field])).rejects.toThrow(message);
});
