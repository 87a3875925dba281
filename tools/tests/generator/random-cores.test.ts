// Cores from seeded random graphs. Each testbench runs a frame with gaps and back-pressure.

import { RealStage, Stage, times } from 'stripline/sdk';
import { Random, randomPipeline } from 'stripline/testing';
import { expect, test } from 'vitest';
import { pipeline } from '../pipeline.fixture.ts';
import { coreMaker, TOOLS } from './cores.fixture.ts';

const SEEDS = Number(process.env.CORE_SEEDS ?? 20);
const make = coreMaker();

/** A core has one output stream, so the side output stays only if it has the same size. */
function integerPipeline(seed, steps) {
  const { graph } = randomPipeline(seed, steps);
  const build = ({ images }) => {
    const { output, side } = graph.build(images, {});
    return side.width === output.width && side.height === output.height ? { output, side } : output;
  };
  return pipeline(build, { inputs: ['images...'] });
}

const REAL_STEPS = [
  ...['add', 'sub', 'mul', 'div', 'min', 'max'].map((name) => (a, b) => a[name](b)),
  ...['sqrt', 'log2'].map((name) => (a) => a[name]()),
  (a) => a.scale(-5).exp2(),
  (a, b, random) => a.compareAndSwap(b)[random.integer(0, 1)],
  (a, _, random) => a.mul(random.integer(-999, 999) / 100),
  (a, b, random) => a.at(random.integer(-1, 1), random.integer(-1, 1)).sub(b),
];

/** Every stage is an output, so that none can hide behind a saturation. */
function realPipeline(seed, steps) {
  return pipeline(
    ({ images: [image] }) => {
      const random = new Random(seed);
      const stages = [image, image.at(1, 0).sub(99)].map((stage) => RealStage.from(stage));
      times(steps, () =>
        stages.push(random.pick(REAL_STEPS)(stages.at(-1), random.pick(stages), random)),
      );
      return Stage.merge(
        ...stages.slice(2).map((stage) => stage.scale(6).saturate('s32')),
      ).saturate('s32');
    },
    { inputs: ['images...'] },
  );
}

function trialFor(seed) {
  const random = new Random(2_000_000 + seed);
  const isReal = seed % 4 === 3;
  const flags = {
    width: random.pick([1, 2, random.integer(3, 15), random.integer(16, 24), 17]),
    height: random.pick([undefined, undefined, random.integer(1, 9)]),
    type: random.pick(['u8', 'u8', 'u8', 'u16', 's16']),
    inputs: isReal ? 1 : random.integer(1, 2),
    clock: random.pick([20, 75, 200]),
    format: isReal ? `float(${random.integer(4, 23)},${random.integer(4, 8)})` : undefined,
    ...random.pick([
      {},
      { ii: random.integer(2, 5) },
      { lanes: random.integer(2, 3) },
      { lanes: 2, ii: 2 },
      { phases: true },
      { maxMultipliers: isReal ? undefined : 1, maxAdders: 3 },
      { memoize: random.integer(1, 8), memoEntries: 16 },
    ]),
  };
  return [(isReal ? realPipeline : integerPipeline)(seed, random.integer(2, 6)), flags];
}

/** Some graphs refuse an option, or follow the frame's height. Those are made plainly. */
async function coreFor(seed) {
  const [op, flags] = trialFor(seed);
  try {
    return { core: await make(op, flags), isAsAsked: true };
  } catch (error) {
    if (error.kind !== 'input') throw error;
    const { width, height = 7, type, inputs, clock, format, ii } = flags;
    return { core: await make(op, { width, height, type, inputs, clock, format, ii }) };
  }
}

async function outcomeOf(seed) {
  const { core, isAsAsked } = await coreFor(seed);
  const verdict = await core.runTestbench();
  return { isAsAsked, fault: verdict === 'PASS' ? await core.lint() : verdict };
}

test.skipIf(!TOOLS.iverilog || !TOOLS.verilator)(
  'random cores equal the reference, and pass the lint',
  { timeout: 20_000 * SEEDS },
  async () => {
    const outcomes = [];
    for (let seed = 0; seed < SEEDS; seed++) {
      const outcome = await outcomeOf(seed).catch(({ message }) => ({
        fault: message.slice(0, 600),
      }));
      outcomes.push({ seed, ...outcome });
    }
    expect(outcomes.filter(({ fault }) => fault !== '')).toEqual([]);
    expect(outcomes.filter(({ isAsAsked }) => isAsAsked).length).toBeGreaterThan(SEEDS / 2);
  },
);
