// The conv engine at its port: its results, and the cycle model against its clocks.

import { Random } from '@stripline/authoring';
import { loadProfile, simulateEngine } from '@stripline/hdl';
import { describe, expect, test } from 'vitest';
import { convEngine } from '../../../packages/plugins/cnn/src/network/engine/engine.ts';
import { inferOnBoard } from '../../../packages/plugins/cnn/src/network/engine/host.ts';
import { integerNetwork } from '../../../packages/plugins/cnn/src/network/kernel.ts';
import {
  randomInference,
  randomTopology,
} from '../../../packages/plugins/cnn/src/network/random.fixture.ts';
import { TopologyBuilder } from '../../../packages/plugins/cnn/src/network/topology.ts';
import { inShape } from './engines.fixture.ts';

const WIDTHS = [
  { bits: 8, weightBits: 8 },
  { bits: 16, weightBits: 8 },
  { bits: 16, weightBits: 16 },
];

const FIXES = [true, false].flatMap((flexiblePrefetch) =>
  [true, false].map((twoBuffers) => ({ flexiblePrefetch, twoBuffers })),
);

/** A square array whose memories are so small that small layers wrap them and are cut up. */
const cramped = inShape(
  convEngine,
  { inputs: 4, kernels: 4, hardProducts: 0, mapBits: 7, weightBits: 6, sumBits: 4 },
  { inputBytes: 4, outputBytes: 4 },
);

const cyclesOf = (layers) => layers.reduce((total, { cycles }) => total + cycles, 0);

describe.each([
  ['a cramped 4x4 array', cramped],
  ['the 8x8 array of the ULX3S 25F', convEngine],
])('%s', (_, engine) => {
  const open = (options) => simulateEngine(engine, loadProfile('ulx3s-25f').chip, options);

  test('gives the reference, in the clocks of the model', async () => {
    const random = new Random(1);
    const dataflows = new Set();
    for (const widths of WIDTHS) {
      for (const fixes of FIXES) {
        const port = await open({ clocksPerByte: random.pick([0, 40]) });
        const inference = randomInference(random, randomTopology(random, 10, 13), widths);
        const { tensors, layers } = await inferOnBoard({ ...inference, fixes }, port);
        expect(tensors).toEqual(integerNetwork.reference(inference).tensors);
        expect(cyclesOf(layers)).toBe(port.totals.clocks);
        for (const { dataflow } of layers) dataflows.add(dataflow);
      }
    }
    expect(dataflows).toEqual(new Set(['row', 'frame']));
  });

  test('bears gaps and stalls', async () => {
    const random = new Random(2);
    const port = await open({ pauses: () => random.integer(0, 2) === 0 });
    for (const widths of WIDTHS) {
      const inference = randomInference(random, randomTopology(random), widths);
      const { tensors } = await inferOnBoard(inference, port);
      expect(tensors).toEqual(integerNetwork.reference(inference).tensors);
    }
  });
});

test('each fix saves clocks in the RTL', async () => {
  const builder = new TopologyBuilder({ width: 40, height: 12, channels: 8 });
  const topology = builder.finish([
    builder.convolve('dense', 0, 8, { size: 3, stride: 2, pad: 1 }),
  ]);
  const inference = randomInference(new Random(3), topology, { endsInSums: false });
  const clocks = [];
  for (const fixes of FIXES) {
    const port = await simulateEngine(convEngine, loadProfile('ulx3s-25f').chip, {
      clocksPerByte: 0,
    });
    await inferOnBoard({ ...inference, fixes }, port);
    clocks.push(port.totals.clocks);
  }
  const [both, prefetchOnly, buffersOnly, neither] = clocks;
  expect(both).toBeLessThan(0.97 * prefetchOnly);
  expect(prefetchOnly).toBeLessThan(0.65 * neither);
  expect(buffersOnly).toBeLessThan(neither);
});

test('a strip that is cut off anywhere is finished from its last whole pass', async () => {
  const random = new Random(4);
  const port = await simulateEngine(cramped, loadProfile('ulx3s-25f').chip);
  const interrupted = async (strip) => {
    let rest;
    const cut = (output) =>
      (rest = strip.salvage(output.subarray(0, random.integer(0, output.length - 1))));
    await port.stream([], [{ ...strip, commit: cut }]);
    await port.stream([], [rest]);
  };
  const stream = async (_setup, strips) => {
    for (const strip of strips) await interrupted(strip);
  };
  const inference = randomInference(random, randomTopology(random));
  const { tensors } = await inferOnBoard(inference, { ...port, boards: 2, stream });
  expect(tensors).toEqual(integerNetwork.reference(inference).tensors);
});
