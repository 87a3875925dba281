import { Random } from '@stripline/authoring';
import { describe, expect, test } from 'vitest';
import { bench, knownPair, painted, placed, SMALL, texture } from '../registration.fixture.ts';
import { UNPLACED } from '../volume/grid.ts';

const register = (inputs, params = {}, options = {}) =>
  bench.run({ op: 'register', inputs, params, options }, 'wasm');

const IDENTITY = UNPLACED.sform.matrix;

test.each([[[72, 64]], [[36, 32, 28]]])('a smooth warp of %j is recovered', async (size) => {
  const { inputs, truth } = knownPair(size);
  const { field, result, report } = await register(inputs, { sigma: 5, step: 0.25 });
  const total = (values) => values.reduce((sum, value) => sum + Math.abs(value), 0);
  expect(total(field.data.map((move, at) => move - truth[at])) / total(truth)).toBeLessThan(0.25);
  expect(result.mseAfter / result.mseBefore).toBeLessThan(0.02);
  expect([result.foldedFraction, result.mseCurve.length, report.warnings]).toEqual([0, 201, []]);
});

test('fixed point ends within 5% of floating point', async () => {
  const { inputs } = knownPair([48, 40]);
  const errorOf = async (precision) =>
    (await register(inputs, { precision, iterations: 30, step: 0.25 })).result.mseAfter;
  expect(Math.abs((await errorOf('fixed')) / (await errorOf('float')) - 1)).toBeLessThan(0.05);
});

test('the first move is --step long, and the reported time step repeats the run', async () => {
  const { inputs } = knownPair([30, 20]);
  expect((await register(inputs, { iterations: 1, step: 0.3 })).result.maxDisplacement).toBeCloseTo(
    0.3,
    2,
  );
  const { field, result } = await register(inputs, { iterations: 5 });
  expect(
    (await register(inputs, { iterations: 5, timestep: String(result.timestep) })).field,
  ).toEqual(field);
});

describe.each(['fixed', 'float'])('in %s precision', (precision) => {
  test.each([
    ['identical', SMALL, SMALL],
    ['constant', painted([6, 5], () => 7), painted([6, 5], () => 7)],
    ['constant and unequal', painted([6, 5], () => 7), painted([6, 5], () => 9)],
  ])('%s images do not move', async (_, fixed, moving) => {
    const { output, result } = await register([fixed, moving], { precision, iterations: 3 });
    expect(output.data).toEqual(moving.data);
    expect(result).toMatchObject({
      maxDisplacement: 0,
      minJacobian: 1,
      mseAfter: result.mseBefore,
    });
  });
});

test('the images’ own units are compared, and the output keeps the moving one’s', async () => {
  const scale = { slope: -0.5, intercept: 10 };
  const moving = {
    ...SMALL,
    type: 's16',
    data: Int16Array.from(SMALL.data, (value) => 20 - 2 * value),
    scale,
  };
  const fixed = placed(SMALL, IDENTITY);
  const { output, result } = await register([fixed, moving], { iterations: 1 });
  expect(result.mseBefore).toBe(0);
  expect(output).toEqual({ ...moving, geometry: fixed.geometry });
});

test('a step that is too long is warned of, or refused if nothing is left', async () => {
  const { inputs } = knownPair([30, 20]);
  const { report } = await register(inputs, { step: 16, iterations: 9 });
  expect(report.warnings.join()).toMatch(/folds at .*%.*The error grew/);
  await expect(
    register(inputs, { timestep: 1, scheme: 'central', sigma: 1, precision: 'float' }),
  ).rejects.toThrow('without bound');
});

test('progress has the error, and a cancellation stops the run', async () => {
  const [stop, seen] = [new AbortController(), []];
  const onProgress = (progress) => seen.push(progress) === 3 && stop.abort();
  await expect(
    register(knownPair([30, 20]).inputs, {}, { onProgress, signal: stop.signal }),
  ).rejects.toThrow('cancelled');
  expect(seen.at(-1)).toEqual({ label: expect.stringMatching(/^Error \d/), done: 2, total: 200 });
});

test.each([
  ['size: 6x5x4 and 6x5', painted([6, 5], texture)],
  ['spacing: 1x1x1 and 1x2x1 mm', placed(SMALL, IDENTITY.with(5, 2))],
  ['orientation: RAS and LAS', placed(SMALL, IDENTITY.with(0, -1))],
  ['axes are 1.15 degrees apart', placed(SMALL, IDENTITY.with(1, 0.02))],
  ['origin: (0, 0, 0) and (3, 0, 0) mm', placed(SMALL, IDENTITY.with(3, 3))],
  ['(2, 1, 0) is NaN', painted(SMALL.size, (x, y) => (x === 2 && y === 1 ? Number.NaN : 0), 'f32')],
  ['3 values at each point', new Random(1).image({ width: 6, height: 5, channels: 3 })],
  ['data holds 3 samples', { ...SMALL, data: new Uint8Array(3) }],
])('it refuses an input with "%s"', async (message, moving) => {
  await expect(register([placed(SMALL, IDENTITY), moving])).rejects.toThrow(message);
});

test('a qform in metres and an sform in millimetres may give one grid', async () => {
  const qform = {
    code: 1,
    quaternion: [0, 0, Math.SQRT1_2],
    origin: [0.005, 0, 0],
    handedness: -1,
  };
  const moving = {
    ...SMALL,
    geometry: { ...UNPLACED, spacing: [0.002, 0.003, 0.004], units: 1, qform },
  };
  const fixed = placed(SMALL, [0, -3, 0, 5, 2, 0, 0, 0, 0, 0, -4, 0]);
  expect((await register([fixed, moving], { iterations: 1 })).result.mseAfter).toBe(0);
});
