import { hasCompiler, Random, TestBench } from '@stripline/authoring';
import { defineKernel, defineOperation, definePipeline, times } from '@stripline/core/sdk';
import { defineRoutine } from '@stripline/core/vector';
import { afterAll, expect, test, vi } from 'vitest';

const bench = await TestBench.open();
const tiers = bench.places.filter((place) => place !== 'board');
afterAll(() => bench.close());

const random = new Random(3);
const pipeline = (build) =>
  definePipeline({
    name: 'trial',
    summary: 'A trial',
    inputs: ['image'],
    build: ({ image }) => build(image).saturate('u8'),
  });
const blur = pipeline((image) => image.windowSum(5, 5).div(25));

test('no width, strip height or thread count changes a result', async () => {
  const options = [{ stripRows: 1, threads: 3 }, { stripRows: 4, threads: 1 }, { threads: 2 }];
  for (const width of [1, 15, 16, 17, 63, 64, 65, 131]) {
    const inputs = [random.image({ width, height: 11, channels: 1 + (width % 4) })];
    await expect(
      bench.compare({ op: blur, inputs, options: random.pick(options) }, tiers),
    ).resolves.toBeDefined();
  }
});

test('nothing is written outside the output', async () => {
  for (const tier of tiers) {
    const memory = new Uint8Array(70 * 3 + 200).fill(7);
    const into = {
      width: 70,
      height: 3,
      channels: 1,
      type: 'u8',
      data: memory.subarray(100, -100),
    };
    await bench.run({ op: blur, inputs: [random.image(into)], options: { into } }, tier);
    expect([...memory.subarray(0, 100), ...memory.subarray(-100)]).toEqual(Array(200).fill(7));
  }
});

test('a chain of thousands of stages compiles', async () => {
  const op = pipeline((image) =>
    times(1500, (step) => step).reduce((stage, step) => stage.xor(step & 255).max(image), image),
  );
  const { output } = await bench.compare({ op, inputs: [random.image({ width: 70, height: 2 })] }, [
    'wasm',
  ]);
  expect(output.width).toBe(70);
});

test('an engine kernel runs as a vector program', async () => {
  const program = defineRoutine((code) => {
    const [from, to, count] = ['pointer', 'pointer', 'int'].map((type) => code.parameter(type));
    code.for(0, count, code.vectorBytes, (at) => {
      const value = code.load('u8', code.advance(from, at));
      code.store(code.apply('addSaturate', value, value), code.advance(to, at));
    });
  });
  const double = defineKernel({
    name: 'double',
    reference: (data) => data.map((value) => Math.min(255, 2 * value)),
    async cpu(data, processor) {
      const result = new Uint8Array(data.length);
      await processor.vector(program, {
        inputs: [data],
        outputs: [result],
        numbers: [data.length],
      });
      return result;
    },
  });
  const op = defineOperation({
    name: 'double',
    summary: 'Doubles',
    inputs: ['image'],
    run: async ({ image }, _, context) => ({
      output: { ...image, data: await context.kernel(double, image.data) },
    }),
  });
  const { output } = await bench.compare(
    { op, inputs: [random.image({ width: 64, height: 3 })] },
    tiers,
  );
  expect(output.data).toContain(255);
});

test.each(tiers)("a program's parts share threads and not scratch, on %s", async (tier) => {
  const program = defineRoutine((code) => {
    const types = ['pointer', 'pointer', 'int', 'int'];
    const [totals, scratch, rounds, part] = types.map((type) => code.parameter(type));
    code.storeInt('s32', code.int(0), scratch);
    code.for(0, rounds, 1, () =>
      code.storeInt('s32', code.scalar('add', code.loadInt('s32', scratch), part), scratch),
    );
    const total = code.advance(totals, code.scalar('mul', part, 4));
    code.storeInt('s32', code.loadInt('s32', scratch), total);
  });
  const multiples = defineKernel({
    name: 'multiples',
    reference: (rounds) => Int32Array.from(times(50, (part) => part * rounds)),
    async cpu(rounds, processor) {
      const totals = new Int32Array(50);
      const call = { inputs: [], outputs: [totals], scratchBytes: 4, numbers: [rounds], parts: 50 };
      await processor.vector(program, call);
      return totals;
    },
  });
  const op = defineOperation({
    name: 'multiples',
    summary: 'Multiplies by adding',
    inputs: [],
    outputs: [],
    run: async (_inputs, _params, context) => ({
      totals: await context.kernel(multiples, 200_000),
    }),
  });
  const { report } = await bench.run(
    { op, inputs: [], options: { threads: 3, verify: true } },
    tier,
  );
  expect(report).toMatchObject({ verified: true, backends: { cpu: { tier, threads: 3 } } });
});

test.skipIf(!hasCompiler())('a long job moves from wasm to native code by itself', async () => {
  const trial = {
    op: blur,
    inputs: [random.image({ width: 2000, height: 500 })],
    options: { backend: 'cpu' },
  };
  const seen = new Set();
  const deadline = performance.now() + 60_000;
  while (!seen.has('native') && performance.now() < deadline) {
    seen.add((await bench.run(trial)).report.backends.cpu.tier);
  }
  expect([...seen]).toEqual(['wasm', 'native']);
});

test('with no compiler, the native tier is an error under any policy', async () => {
  vi.stubEnv('CC', 'no-such-compiler');
  const trial = {
    op: blur,
    inputs: [random.image({ width: 9, height: 9 })],
    options: { backend: 'auto', tier: 'native' },
  };
  await expect(bench.run(trial)).rejects.toMatchObject({
    kind: 'unavailable',
    code: 'no-compiler',
  });
  vi.unstubAllEnvs();
});
