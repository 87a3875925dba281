// The cases that the papers work through, and each option in our own simulator.

import { createImage, RealStage } from 'stripline/sdk';
import { Random } from 'stripline/testing';
import { describe, expect, test } from 'vitest';
import { pipeline } from '../pipeline.fixture.ts';
import { coreMaker, TOOLS } from './cores.fixture.ts';

const make = coreMaker();
const random = new Random(12);
const FLOAT = { format: 'float(10,5)' };

describe('scheduling', () => {
  const gradients = (limits) =>
    make(
      'sobel',
      { width: 40, runtime: ['weights'], maxMultipliers: 2, maxSubtractors: 2, ...limits },
      { emit: 'xy' },
    );

  test.for([
    [1, 4],
    [2, 3],
  ])('Sobel with %i adders takes %i clocks a pixel', async ([adders, ii]) => {
    expect(await gradients({ maxAdders: adders })).toMatchObject({
      ii,
      units: { multipliers: 2, subtractors: 1, adders },
    });
  });

  test('its weights change after synthesis, and nothing else does', async () => {
    const core = await gradients({ maxAdders: 1 });
    const image = random.image({ width: 40, height: 30 });
    const report = await core.verify([image], { emit: 'xy', weights: '3,10,5' });
    expect(report.mismatches).toBe(0);
    expect(report.frames[0].clocks).toBe(core.latency + 4 * (40 * 30 - 1) + 1);
    await expect(core.verify([image], { emit: 'xy', border: 'zero' })).rejects.toMatchObject({
      code: 'other-pipeline',
    });
  });
});

describe('floating point', () => {
  test('the non-linear filter is balanced to 26 clocks', async () => {
    const { floatLatency, schedule } = await make('examples/non-linear.ts', {
      width: 20,
      ...FLOAT,
    });
    const { alpha, beta, delta, ratio } = schedule[0].stages;
    expect([floatLatency, beta - alpha, beta - delta, ratio - alpha]).toEqual([26, 0, 6, 9]);
  });

  test('sqrt(x y / (x + y)) takes 18, and gives the bits of the reference', async () => {
    const harmonic = pipeline(
      (inputs) => {
        const [x, y] = [inputs.x, inputs.y].map((stage) => RealStage.from(stage));
        return x.mul(y).div(x.add(y)).sqrt().saturate('u8');
      },
      { inputs: ['x', 'y'] },
    );
    const core = await make(harmonic, { width: 32, ...FLOAT });
    const images = [0, 1].map(() => random.image({ width: 32, height: 32 }));
    expect([core.floatLatency, (await core.verify(images)).mismatches]).toEqual([18, 0]);
  });
});

test('a table speeds Kirsch up on a smooth picture, frame after frame', async () => {
  const core = await make('kirsch', { width: 63, memoize: 3, memoEntries: 256 });
  const picture = createImage({ width: 63, height: 48, channels: 1, type: 'u8' });
  picture.data.set(picture.data.map((_, at) => (at % 63 > 40 ? 192 : 64) + random.integer(0, 27)));
  // Twenty runs, so that the table's frame count wraps.
  const report = await core.verify(Array.from({ length: 10 }, () => picture));
  expect(report.mismatches).toBe(0);
  expect(1 / report.clocksPerPixel).toBeGreaterThan(1.4);
});

describe('Harris', () => {
  const tiny = { method: 'tiny', threshold: 1 };

  test('fits a 25F with twelve multipliers, at over 0.95 pixel a clock', async () => {
    const { resources, latency } = await make(
      'harris',
      { width: 640, channels: 3, board: 'ulx3s-25f', ii: 1 },
      tiny,
    );
    expect(resources.multipliers).toBe(12);
    expect((640 * 480) / (640 * 480 + latency)).toBeGreaterThan(0.95);
  });

  test('lists its first corners, and flags the rest', async () => {
    const core = await make('harris', { width: 24, points: 3 }, { threshold: 1 });
    const { mismatches, frames } = await core.verify([random.image({ width: 24, height: 20 })]);
    expect([mismatches, frames[0].points, frames[0].overflowed]).toEqual([0, 3, true]);
  });

  test.skipIf(!TOOLS.iverilog)('takes the fewest phases that fit', async () => {
    const [fused, least] = await Promise.all(
      [false, true].map((phases) => make('harris', { width: 20, phases }, tiny)),
    );
    const maxRamBits = fused.resources.ramBits - 1;
    const between = await make('harris', { width: 20, phases: true, maxRamBits }, tiny);
    expect([fused, between, least].map(({ schedule }) => schedule.length)).toEqual([1, 2, 3]);
    expect(least.resources.ramBits).toBeLessThan(0.6 * fused.resources.ramBits);
    expect(await least.runTestbench()).toBe('PASS');
  });
});
