// The video engines as built for an ECP5, at their own ports: the link would hide their rates, and
// could never keep their pipelines full.

import { Readable } from 'node:stream';
import { loadProfile, simulateEngine } from '@stripline/hdl';
import mog from '@stripline/plugin-mog';
import tracking from '@stripline/plugin-tracking';
import { times } from 'stripline/sdk';
import { Random } from 'stripline/testing';
import { describe, expect, test } from 'vitest';
import { benchAt } from './engines.fixture.ts';

const { chip } = loadProfile('ulx3s-25f');

/** Runs an op with one engine's kernel on its Verilog, against the reference. Gives the clocks. */
async function clocksOf(name, op, frames, params, pauses) {
  const engine = [...mog.engines, ...tracking.engines].find((each) => each.name === name);
  const port = await simulateEngine(engine, chip, { pauses });
  const bench = await benchAt(port, engine, mog, tracking);
  const options = { backend: 'auto', tier: 'wasm', verify: true };
  const { output } = await bench.run({ op, inputs: [Readable.from(frames)], params, options });
  await Readable.from(output)
    .toArray()
    .finally(() => bench.close());
  return port.totals.clocks;
}

const random = new Random(12);
const noise = (count, width, height) => times(count, () => random.image({ width, height }));
const MACROBLOCK_ROW = noise(2, 48, 16);

describe.each([
  ['mog', 'mog', noise(3, 32, 32), { match: 3.9, initVariance: 4000 }, 2 * 1024],
  [
    'mog',
    'mog',
    noise(3, 32, 32),
    { match: 3.9, initVariance: 255, precision: 'packed' },
    2 * 1024,
  ],
  // Three blocks take in 3 x 32 + 112 columns, of four steps each, after 15 rows to fill the lines.
  ['motion', 'motion', MACROBLOCK_ROW, {}, (3 * 32 + 112) * (4 + 15)],
  // Each of the 64 other moves adds a decision and a second pass.
  [
    'motion',
    'motion',
    MACROBLOCK_ROW,
    { variable: true },
    (3 * 32 + 112) * (4 + 15) + 64 * 8 + 3 * 41,
  ],
  // 64 x 64 samples of a window that is 25 pixels a side.
  [
    'patch',
    'track',
    noise(1, 40, 40),
    { box: [9, 9, 8, 8], grid: 16, scales: 1 },
    64 * 64 + 25 * 25,
  ],
])('%s, for %s', (engine, op, frames, params, ideal) => {
  test(`with ${JSON.stringify(params)}, it runs at its full rate`, async () => {
    const clocks = await clocksOf(engine, op, frames, params);
    expect(Math.abs(clocks / ideal - 1)).toBeLessThan(0.03);
  });

  test('gaps and stalls change nothing', async () => {
    expect(
      await clocksOf(engine, op, frames, params, () => random.integer(0, 2) === 0),
    ).toBeGreaterThan(1.1 * ideal);
  });
});
