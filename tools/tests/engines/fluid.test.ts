// The fluid engine at its port, as built for an 85F.

import { loadProfile, simulateEngine } from '@stripline/hdl';
import registration from 'stripline/plugins/registration';
import { Random } from 'stripline/testing';
import { expect, test } from 'vitest';

const [engine] = registration.engines;
const [{ kernel, run }] = engine.kernels;
const random = new Random(4);
let isPausing = false;
const pauses = () => isPausing && random.integer(0, 2) === 0;
const port = await simulateEngine(engine, loadProfile('ulx3s-85f').chip, { pauses });

const noise = (size) => ({
  size,
  type: 'u8',
  data: random.image({ width: size.reduce((a, b) => a * b), height: 1 }).data,
});

/** Gives the solution, the reference's, and the clocks for each word sent. */
async function solve(size, settings, changes = {}) {
  const problem = {
    fixed: noise(size),
    moving: noise(size),
    range: { min: 0, max: 255 },
    iterations: 2,
    sigma: 2,
    passes: 1,
    step: 0.5,
    timestep: 'constant',
    scheme: 'upwind',
    tile: 16,
    ...settings,
  };
  const before = { ...port.totals };
  const actual = await run(problem, { ...port, ...changes });
  const words = (port.totals.bytesIn - before.bytesIn) / engine.inputBytes;
  return {
    actual,
    expected: kernel.reference(problem),
    pace: (port.totals.clocks - before.clocks) / words,
  };
}

test('it takes nearly a word a clock', async () => {
  const { actual, expected, pace } = await solve([20, 16, 32], { iterations: 1 });
  expect(actual).toEqual(expected);
  expect(pace).toBeLessThan(1.1);
});

test.each([
  ['small tiles', [7, 9, 5], { tile: 2, timestep: 'adaptive' }],
  ['lines longer than the buffer', [515, 2], { scheme: 'central', passes: 2, sigma: 0.5 }],
  ['one voxel', [1, 1], {}],
  ['moves that outrun their windows', [9, 24, 4], { tile: 4, step: 9 }],
])('with gaps and stalls, it is the reference for %s', async (_, size, settings) => {
  isPausing = true;
  const { actual, expected } = await solve(size, settings);
  expect(actual).toEqual(expected);
});

test('a field too torn for any window is finished on the host, and says so', async () => {
  const admitted = [];
  const changes = {
    shape: { ...port.shape, windowBits: 3 },
    onHost: (stage) => admitted.push(stage),
  };
  const { actual, expected } = await solve([6, 6, 5], { timestep: 9000.5 }, changes);
  expect(actual).toEqual(expected);
  expect(admitted).toContain('torn voxels');
});

test('a tile that meets a fault is sent again in halves', async () => {
  const halved = (strip) => strip.salvage?.(new Uint8Array()) ?? strip;
  const stream = (setup, strips) => port.stream(setup, [...strips].flatMap(halved));
  const { actual, expected } = await solve([8, 7, 6], {}, { stream });
  expect(actual).toEqual(expected);
});
