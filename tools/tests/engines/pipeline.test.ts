// The pipeline engine at its own port: compute units, the array and the banks.

import { loadProfile, simulateEngine } from '@stripline/hdl';
import overlay from '@stripline/hdl/plugin';
import filters from 'stripline/plugins/filters';
import { times } from 'stripline/sdk';
import { Random, randomPipeline, TestBench } from 'stripline/testing';
import { afterAll, describe, expect, test } from 'vitest';
import { pipelineOfStage } from '../pipeline.fixture.ts';

const [engine] = overlay.engines;
const random = new Random(31);

/** A bench whose `port` back end is the engine alone. With `cutShort`, each strip first meets a fault. */
async function benchOn(profile, { cutShort, ...options }) {
  const port = await simulateEngine(engine, loadProfile(profile).chip, options);
  const interrupted = (strip) => ({
    ...strip,
    commit: (output) =>
      leftOver.push(...strip.salvage(output.subarray(0, random.integer(0, output.length - 1)))),
  });
  const leftOver = [];
  const stream = async (setup, strips) => {
    await port.stream(setup, cutShort ? Array.from(strips, interrupted) : strips);
    await port.stream(setup, leftOver.splice(0));
  };
  let plan;
  const backend = {
    name: 'port',
    async offerGraph(task) {
      plan = (await engine.graphs.explain(task.graph, port)).join('\n');
      return { how: '', estimatedMs: 0, run: () => engine.graphs.run(task, { ...port, stream }) };
    },
  };
  const bench = await TestBench.open(filters, { name: 'port', backends: [backend] });
  afterAll(() => bench.close());
  return async (op, inputs, params) => {
    const before = { ...port.totals };
    await bench.run({ op, inputs, params, options: { backend: 'port', verify: true } });
    return {
      plan,
      clocks: port.totals.clocks - before.clocks,
      bytesIn: port.totals.bytesIn - before.bytesIn,
    };
  };
}

/** Small windows, each followed by steps that the array's units have. */
function stencilChain(image, dice) {
  const weights = () => times(3, () => times(3, () => dice.integer(-2, 3)));
  const border = () => ({ border: dice.pick(['reflect101', 'replicate', 'zero']) });
  let value = image.clamp(-2048, 2047);
  let earlier = value;
  for (let round = dice.integer(1, 4); round > 0; round--) {
    const source = dice.pick([value, value, earlier]);
    earlier = value;
    value = dice.pick([
      () => source.correlate(weights(), border()),
      () => source.windowMin(3, 2),
      () => source.windowMax(2, 3),
    ])();
    const other = () => dice.pick([source, earlier, dice.integer(-300, 300)]);
    for (let steps = dice.integer(0, 4); steps > 0; steps--) {
      value = dice.pick([
        () => value.add(other()),
        () => value.sub(other()),
        () => source.sub(value),
        () => value.mul(dice.integer(-3, 3)),
        () => value.abs(),
        () => value.shiftRight(dice.integer(1, 4), dice.pick(['floor', 'half-up', 'half-even'])),
        () => value.min(other()),
        () => value.max(other()),
      ])();
    }
    value = value.clamp(-2048, 2047);
    if (dice.integer(0, 5) === 0) {
      earlier = value = dice.pick([() => value.downsample(), () => value.upsample()])();
    }
  }
  return value;
}

const fast = await benchOn('ulx3s-85f', { clocksPerByte: 3 });
const rough = await benchOn('ulx3s-85f', {
  clocksPerByte: 0,
  pauses: () => random.integer(0, 3) === 0,
  cutShort: true,
});
const serial = await benchOn('icebreaker', { clocksPerByte: 40, cutShort: true });
const small = await benchOn('hx8k', { clocksPerByte: 40 });

describe('four compute units with the array', () => {
  test('do a 3x3 filter at nearly four pixels a clock', async () => {
    const { clocks } = await fast('gaussian', [random.image({ width: 640, height: 200 })], {
      size: 3,
    });
    expect((640 * 200) / clocks).toBeGreaterThan(3.75);
  });

  test('run random chains of stencils exactly, through gaps, stalls and faults', async () => {
    let onArray = 0;
    for (let seed = 0; seed < 120; seed++) {
      const size = { width: random.pick([1, 2, 7, 45]), height: random.pick([1, 2, 19]) };
      const image = random.image({ ...size, type: random.pick(['u8', 'u8', 's16', 'u16']) });
      const { plan } = await rough(
        pipelineOfStage((stage) => stencilChain(stage, new Random(seed))),
        [image],
      );
      onArray += Number(plan.includes('on the array'));
    }
    expect(onArray).toBeGreaterThan(50);
  });

  test('run random graphs exactly', async () => {
    for (let seed = 0; seed < 25; seed++) {
      const image = random.image({ width: random.integer(1, 60), height: random.integer(1, 12) });
      await expect(fast(randomPipeline(seed, 6), [image]), `seed ${seed}`).resolves.toBeDefined();
    }
  });

  test("keep a plane in a bank between two of the array's clusters", async () => {
    const { plan } = await fast('stencil-chain', [random.image({ width: 300, height: 130 })]);
    expect(plan).toMatch(/^trip 1 .* banks: 1\n.*on the array.*\n.*on the array.*$/);
  });
});

describe('banks', () => {
  test.each([
    ['down-up', 1, { width: 301, height: 203 }],
    ['pyramid-blend', 3, { width: 40, height: 31 }],
  ])('let %s cross the link once, even through faults', async (op, count, size) => {
    const { plan } = await serial(
      op,
      times(count, () => random.image(size)),
      op === 'down-up' ? {} : { levels: 2 },
    );
    expect(plan).toContain('cluster 3');
    expect(plan).not.toContain('trip 2');
  });

  test('know where each strip is, at every scale', async () => {
    const marked = (stage) => stage.add(stage.coordinate('x')).sub(stage.coordinate('y'));
    const op = pipelineOfStage((image) =>
      marked(marked(image).downsample().windowSum(3, 3)).upsample().windowMax(2, 2).clamp(0, 255),
    );
    const { plan } = await serial(op, [random.image({ width: 230, height: 150 })]);
    expect(plan).toMatch(/^trip 1 over the link: strips: ([2-9]|\d\d+) of .* banks: [1-9]/);
  });

  test('give way to the host on a chip with too few', async () => {
    const { plan } = await small(
      'pyramid-blend',
      times(3, () => random.image({ width: 40, height: 31 })),
      { levels: 2 },
    );
    expect(plan).toContain('trip 2');
  });
});
