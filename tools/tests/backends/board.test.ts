// The board back end against the simulated RTL: its limits, a plugin's own engine, and a bad line.

import { createBoardPlugin } from '@stripline/driver/plugin';
import { simulator } from '@stripline/driver';
import { loadProfile } from '@stripline/hdl';
import overlay from '@stripline/hdl/plugin';
import filters from 'stripline/plugins/filters';
import {
  bytesOf,
  chunksOf,
  controlWord,
  defineEngine,
  defineKernel,
  defineOperation,
  implementKernel,
  times,
} from 'stripline/sdk';
import { Random, TestBench } from 'stripline/testing';
import { afterAll, assert, describe, expect, test } from 'vitest';
import { pipelineOfStage } from '../pipeline.fixture.ts';

const random = new Random(8);

const sums = defineKernel({
  name: 'sums',
  reference: (values) =>
    chunksOf([...values], 2).map(([a, b], index) => a + b + 5 * Math.floor(index / 100)),
});

const offsetEngine = defineEngine({
  name: 'offset',
  summary: 'Adds',
  module: 'offset_engine',
  sources: [new URL('offset_engine.v', import.meta.url)],
  inputBytes: 4,
  outputBytes: 3,
  registers: { registers: { offset: 9 } },
  parameters: { step: () => 5 },
  kernels: [
    implementKernel(sums, async (values, port) => {
      const results = [];
      const strips = times(values.length / 200, (index) => ({
        controlWords: [controlWord(9, index)],
        input: bytesOf(values.subarray(200 * index, 200 * (index + 1))),
        outputBytes: 300,
        commit: (output) =>
          results.push(...times(100, (at) => Buffer.from(output).readUIntLE(3 * at, 3))),
      }));
      await port.stream([], strips);
      assert.deepEqual([port.shape.step, await port.peek(9)], [5, strips.length - 1]);
      return results;
    }),
  ],
});

/** A bench whose port leads to a virtual board with both engines, through `line`. */
async function benchOver(line = {}) {
  const { toBoard = (bytes) => bytes, fromBoard = (bytes) => bytes } = line;
  const openPort = async (_, listener) => {
    const board = await simulator(loadProfile(), [offsetEngine, ...overlay.engines])({
      ...listener,
      onData: (bytes) => listener.onData(fromBoard(bytes)),
    });
    return { ...board, write: (bytes) => board.write(toBoard(bytes)) };
  };
  return TestBench.open(filters, createBoardPlugin(openPort), {
    name: 'offset',
    engines: [offsetEngine],
  });
}

const bench = await benchOver();
afterAll(() => bench.close());

describe('graphs too large for the engine at once', () => {
  test.each([
    [
      'wider than its line buffers',
      { width: 1300, height: 20 },
      (a) => a.windowSum(3, 17).downsample().upsample().add(a.coordinate('x')),
    ],
    ['longer than its program', { width: 9, height: 9 }, (a) => a.windowMedian(7, 7)],
    [
      'with more taps than instructions',
      { width: 30, height: 30 },
      (a) => a.correlate(times(25, (y) => times(25, (x) => (x * y) % 7))),
    ],
    ['with weights past 16 bits', { width: 5, height: 5 }, (a) => a.correlate([[70_000, -3, 1]])],
    [
      'with taps beyond its reach',
      { width: 300, height: 3 },
      (a) => a.at(250, 1).sub(a.at(-127, 0)),
    ],
  ])('%s', async (_, size, build) => {
    await expect(
      bench.compare({ op: pipelineOfStage(build), inputs: [random.image(size)] }, ['board']),
    ).resolves.toBeDefined();
  });
});

test.each(['sim', 'port'])("a plugin's engine runs its kernel on %s", async (board) => {
  const op = defineOperation({
    name: 'sums',
    summary: 'Adds pairs',
    inputs: ['image'],
    outputs: [],
    run: async ({ image }, _, context) => ({
      result: { sums: await context.kernel(sums, image.data) },
    }),
  });
  const trial = {
    op,
    inputs: [random.image({ width: 200, height: 30, type: 'u16' })],
    options: { board, verify: true },
  };
  const { report } = await bench.run(trial, 'board');
  expect(report.placement[0].reason).toContain('the offset engine');
  expect(report.backends.board).toMatchObject({
    controlWords: 30,
    payloadBytesSent: 12_000,
    retries: 0,
  });
});

describe('a bad line', () => {
  const trial = {
    op: 'gaussian',
    inputs: [random.image({ width: 200, height: 150 })],
    options: { board: 'port' },
  };
  const damage = (seed) => {
    const dice = new Random(seed);
    const spoil = (byte) => dice.pick([[], [byte ^ 16], [dice.integer(0, 255), byte]]);
    return (bytes) =>
      Uint8Array.from(
        [...bytes].flatMap((byte) => (dice.integer(0, 5000) === 0 ? spoil(byte) : byte)),
      );
  };
  const cutAfter = (limit) => (bytes) => ((limit -= bytes.length) > 0 ? bytes : new Uint8Array());

  async function runOver(line, options) {
    const own = await benchOver(line);
    return own
      .run({ ...trial, options: { ...trial.options, ...options } }, 'board')
      .finally(() => own.close());
  }

  test.each([['toBoard'], ['fromBoard'], ['toBoard', 'fromBoard']].map((each) => [each]))(
    'damaged %j costs retries, not pixels',
    async (directions) => {
      const { output, report } = await runOver(
        Object.fromEntries(directions.map((name, seed) => [name, damage(seed)])),
      );
      expect(output).toEqual((await bench.run(trial, 'wasm')).output);
      expect(report.backends.board.retries).toBeGreaterThan(0);
    },
  );

  test('gone quiet in mid-job, auto finishes on the CPU and says so', async () => {
    const { output, report } = await runOver({ toBoard: cutAfter(9000) }, { backend: 'auto' });
    expect(output).toEqual((await bench.run(trial, 'wasm')).output);
    expect(report.placement).toMatchObject([
      { backend: 'cpu', reason: expect.stringContaining('lost in mid-run') },
    ]);
    expect(report.warnings).toEqual([expect.stringContaining('stopped answering')]);
  });

  test('with no overlay behind it is unavailable', async () => {
    const attempt = runOver({ toBoard: cutAfter(0) });
    await expect(attempt).rejects.toMatchObject({
      kind: 'unavailable',
      message: expect.stringContaining('o overlay answers'),
    });
  });
});
