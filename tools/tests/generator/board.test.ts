// Generated cores behind the link, on virtual boards.

import { simulator } from '@stripline/driver';
import { createBoardPlugin } from '@stripline/driver/plugin';
import { loadCore } from '@stripline/hdl/generator';
import { RealStage, z } from 'stripline/sdk';
import { Random, TestBench } from 'stripline/testing';
import { afterAll, expect, test } from 'vitest';
import { pipeline } from '../pipeline.fixture.ts';
import { coreMaker } from './cores.fixture.ts';

const make = coreMaker();
const random = new Random(5);
const bench = await TestBench.open();
afterAll(() => bench.close());

const blurs = pipeline(
  ({ image }, { gain, side }) => {
    const twice = image.windowSum(side, side).windowMax(3, 3);
    return { output: twice.sub(image.mul(gain)).saturate('s32'), total: twice.reduceSum() };
  },
  {
    params: z.object({
      side: z.int().default(3),
      gain: z.int().min(-99_999).max(99_999).default(2),
    }),
  },
);

const core = await make(blurs, { width: 20, board: 'ulx3s-25f', runtime: ['gain'] });
const trial = (size, params, options = { board: `sim:${core.folder}` }) => ({
  op: blurs,
  inputs: [random.image(size)],
  params,
  options,
});

test('a core takes new settings, and wider frames as strips', async () => {
  for (const [width, gain] of [
    [20, 2],
    [57, -70_000],
  ]) {
    const { result } = await bench.compare(trial({ width, height: 11 }, { gain }), ['board']);
    expect(result.total).toBeGreaterThan(0);
  }
});

test.for([
  [{ width: 20, height: 9 }, { side: 5 }, /another pipeline/],
  [{ width: 19, height: 9 }, {}, /rows of 20 pixels/],
  [{ width: 20, height: 1 }, {}, /frames of 2 to/],
])('it is not used for %j with %j', async ([size, params, reason]) => {
  await expect(bench.run(trial(size, params), 'board')).rejects.toThrow(reason);
});

test('on a port, the handshake alone identifies it, and lost replies cost no pixels', async () => {
  const { profile, engine } = await loadCore(core.folder);
  let bytesSeen = 0;
  const openPort = (_port, listener) =>
    simulator(profile, [engine])({
      ...listener,
      onData: (bytes) =>
        listener.onData(bytes.map((byte) => (++bytesSeen % 9001 === 0 ? byte ^ 4 : byte))),
    });
  const noisy = await TestBench.open(createBoardPlugin(openPort, { locate: async (port) => port }));
  const given = trial({ width: 20, height: 200 }, { gain: 7 }, { board: 'port' });
  const [{ output, report }, expected] = [await noisy.run(given, 'board'), await bench.run(given)];
  await noisy.close();
  expect(output).toEqual(expected.output);
  expect(report.backends.board.retries).toBeGreaterThan(0);
});

test('phases, lanes and real-valued stages run on a board', async () => {
  const op = pipeline(({ image }) =>
    RealStage.from(image.windowMax(3, 3).windowSum(3, 3)).scale(-2).saturate('u8'),
  );
  const format = 'float(6,5)';
  const flags = { width: 41, board: 'ulx3s-25f', format, lanes: 2, phases: true, maxRamBits: 1000 };
  const { folder, cuts } = await make(op, flags);
  const given = {
    op,
    inputs: [random.image({ width: 41, height: 7 })],
    options: { board: `sim:${folder}`, format },
  };
  expect((await bench.run(given, 'board')).output).toEqual((await bench.run(given)).output);
  expect(cuts).toEqual([1]);
  await expect(
    bench.run({ ...given, options: { ...given.options, format: 'float(7,5)' } }, 'board'),
  ).rejects.toThrow(/another pipeline/);
});
