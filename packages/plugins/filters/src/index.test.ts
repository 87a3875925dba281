import { Random, TestBench } from '@stripline/authoring';
import { afterAll, expect, test } from 'vitest';
import filters from './index.ts';
import { gaussianTaps } from './stages/gaussian-taps.ts';

const bench = await TestBench.open(filters);
afterAll(() => bench.close());

const known = {
  width: 4,
  height: 3,
  channels: 1,
  type: 'u8',
  data: Uint8Array.of(10, 20, 40, 80, 200, 0, 30, 90, 50, 255, 60, 7),
};

test.each([
  ['box', {}, [50, 59, 42, 51]],
  ['gaussian', {}, [58, 40, 41, 60]],
  ['median', {}, [10, 20, 40, 80]],
  ['sobel', { emit: 'x' }, [0, -280, 300, 0]],
  ['unsharp', {}, [0, 0, 39, 100]],
  ['linear-blur', {}, [48, 58, 39, 49]],
  ['stencil-chain', {}, [70, 65, 57, 54]],
  ['kirsch', { emit: 'response' }, [440, 1750, 1060, 140]],
  ['pyr-down', {}, [66, 52]],
  ['down-up', {}, [70, 65, 58, 55]],
  ['threshold', { level: 20, mode: 'tozero' }, [0, 0, 40, 80]],
  ['convolve', { kernel: '1,0,-1', bias: 5, depth: 's16' }, [5, -25, -55, 5]],
])('%s %j gives the known first row', async (op, params, row) => {
  const { output } = await bench.run({ op, inputs: [known], params });
  expect([...output.data.subarray(0, output.width)]).toEqual(row);
});

test('Gaussian taps are rounded as OpenCV rounds them', () => {
  expect(gaussianTaps(5, 1.2)).toEqual([22, 62, 88, 62, 22]);
  expect(gaussianTaps(undefined, 5)).toHaveLength(31);
});

test.each([
  ['box', { size: 15, border: 'zero' }],
  ['gaussian', { size: 5 }],
  ['gaussian', { sigma: 2, border: 'replicate' }],
  ['convolve', {}],
  ['convolve', { kernel: '-300,0,1,2;4,-7,900,0;2,6,-1,-2', shift: 3, depth: 's32' }],
  ['median', { size: 5 }],
  ['median', { method: 'split' }],
  ['sobel', {}],
  ['sobel', { norm: 'l2', weights: '3,10,3' }],
  ['threshold', { mode: 'binary-inv', maxValue: 9 }],
  ['unsharp', { amount: 0.7, threshold: 4 }],
  ['harris', {}],
  ['harris', { method: 'tiny' }],
  ['linear-blur', { gain1: -7.3, bias1: 255 }],
  ['stencil-chain', { stages: 4, border: 'zero' }],
  ['kirsch', {}],
  ['dog', { emit: 'signed' }],
  ['pyr-down', { levels: 3 }],
  ['pyr-up', {}],
  ['down-up', {}],
  ['canny', { low: 200, high: 700 }],
  ['canny', { aperture: 5, norm: 'l2', blur: 3 }],
  ['harris', { block: 7, k: 0.25, emit: 'response' }],
])('%s %j is the same on every back end', async (op, params) => {
  const random = new Random(1);
  for (const shape of [
    { width: 70, height: 9 },
    { width: 5, height: 2, channels: 3 },
    { width: 1, height: 1 },
  ]) {
    await expect(
      bench.compare({ op, params, inputs: [random.image(shape)] }),
    ).resolves.toBeDefined();
  }
});

const picture = (width, height, levelAt) => ({
  width,
  height,
  channels: 1,
  type: 'u8',
  data: Uint8Array.from({ length: width * height }, (_, at) =>
    levelAt(at % width, Math.floor(at / width)),
  ),
});

test.each(['pyramid-blend', 'optical-flow', 'harris'])(
  '%s of a pair is the same on every back end',
  async (op) => {
    const random = new Random(2);
    const inputs = [0, 1].map(() => random.image({ width: 13, height: 9, channels: 3 }));
    expect((await bench.compare({ op, inputs })).output.width).toBe(op === 'harris' ? 26 : 13);
  },
);

test('a white mask makes pyramid-blend return its first image', async () => {
  const random = new Random(3);
  const inputs = [
    random.image({ width: 21, height: 10 }),
    random.image({ width: 21, height: 10 }),
    picture(21, 10, () => 255),
  ];
  expect((await bench.run({ op: 'pyramid-blend', inputs, params: { levels: 3 } })).output).toEqual(
    inputs[0],
  );
});

test('optical-flow measures a shift of half a pixel', async () => {
  const waves = (shift) =>
    picture(32, 32, (x, y) => 128 + 60 * Math.sin((x - shift) / 2) + 60 * Math.cos(y / 2));
  const { output } = await bench.run({ op: 'optical-flow', inputs: [waves(0), waves(0.5)] });
  const [u, v] = output.data.subarray(2 * (16 * 32 + 16));
  expect(Math.hypot(u - 128, v)).toBeLessThan(20);
});

test('canny keeps a faint edge only if it joins a strong one', async () => {
  const steps = (top) => picture(9, 41, (x, y) => (x < 4 ? 0 : Math.max(20, top - 2 * y)));
  const edgeAtBottom = async (top) =>
    (await bench.run({ op: 'canny', inputs: [steps(top)] })).output.data.subarray(-9).includes(255);
  expect([await edgeAtBottom(60), await edgeAtBottom(20)]).toEqual([true, false]);
});

test('harris finds the four corners of a square, and marks them', async () => {
  const square = picture(24, 24, (...place) => (place.every((at) => at >= 8 && at < 16) ? 200 : 0));
  const { result, preview } = await bench.run({
    op: 'harris',
    inputs: [square],
    options: { outputs: ['preview'] },
  });
  expect(result.corners[0].map(({ x, y }) => [x, y])).toEqual([
    [8, 8],
    [15, 8],
    [8, 15],
    [15, 15],
  ]);
  expect(preview.data.subarray(3 * (8 * 24 + 5)).slice(0, 3)).toEqual(Uint8Array.of(255, 40, 40));
});

test('harris previews the first channel of an image that is neither grey nor RGB', async () => {
  const { preview } = await bench.run({
    op: 'harris',
    inputs: [{ ...known, width: 2, height: 1, channels: 2, data: Uint8Array.of(1, 2, 3, 4) }],
    params: { method: 'tiny' },
    options: { outputs: ['preview'] },
  });
  expect([...preview.data]).toEqual([1, 1, 1, 3, 3, 3]);
});

test.each([
  ['gaussian', { size: 4 }, known, '--size must be odd'],
  ['convolve', { kernel: '1,2;3' }, known, 'rows of one length'],
  ['sobel', { weights: '50,50,50' }, known, 'at most 128'],
  ['threshold', { level: 256 }, known, '--level must be at most 255'],
  ['gaussian', {}, { ...known, type: 'u16', data: new Uint16Array(12) }, 'takes u8 images'],
])('%s refuses %j', async (op, params, image, message) => {
  await expect(bench.run({ op, params, inputs: [image] })).rejects.toThrow(message);
});
