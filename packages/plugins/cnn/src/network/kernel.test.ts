import { Random } from '@stripline/authoring';
import { times } from '@stripline/core/sdk';
import { describe, expect, test } from 'vitest';
import { bench, tiers, withContext } from '../cnn.fixture.ts';
import { calibrate } from './calibrate.ts';
import { coefficientsOf, plainCoefficients } from './floats.ts';
import { floatNetwork, integerNetwork } from './kernel.ts';
import { factorOf, LARGEST_SCALE, rescale } from './network.ts';
import { exactProduct, scaledProduct } from './product.ts';
import { quantise } from './quantise.ts';
import { randomInference, randomTopology } from './random.fixture.ts';
import { POINT, termsOf, TopologyBuilder, volumeOf } from './topology.ts';

const WIDTHS = [
  { bits: 8, weightBits: 8 },
  { bits: 16, weightBits: 8 },
  { bits: 16, weightBits: 16 },
];

function randomFloats(random, topology) {
  const noise = (length, size) =>
    new Float32Array(times(length, () => (size * random.integer(-1000, 1000)) / 1000));
  const coefficients = topology.layers.map((layer, position) => {
    const activation = position === topology.layers.length - 1 ? 'linear' : 'leaky';
    if (!layer.isConvolution) return plainCoefficients(layer, 'linear');
    const weights = noise(layer.writes.count * termsOf(layer), 2 / Math.sqrt(termsOf(layer)));
    return coefficientsOf(weights, noise(layer.writes.count, 0.5), activation);
  });
  return { network: { topology, coefficients }, input: noise(volumeOf(topology.tensors[0]), 1) };
}

test('the reference, worked by hand', () => {
  const builder = new TopologyBuilder({ width: 3, height: 2, channels: 1 });
  const edges = builder.convolve('dense', 0, 1, { size: 3, stride: 2, pad: 1 });
  const topology = builder.finish([edges, builder.upsample(builder.pool(0, 2, 2), 2)]);
  const [positive, negative] = [0.5, 0.125].map((scale) => Int32Array.of(factorOf(scale)));
  const weights = Int16Array.of(9, 9, 9, -10, 1, 2, -20, 3, 4);
  const { tensors } = integerNetwork.reference({
    network: {
      topology,
      formats: times(4, () => ({ bits: 8, low: -100 })),
      coefficients: [{ weightBits: 8, weights, bias: Int32Array.of(2), positive, negative }],
    },
    input: Int16Array.of(1, 2, -3, 4, 5, -6),
  });
  // 2 + 1 + 4 + 12 + 20 = 39, and 2 - 20 - 3 - 100 - 18 = -139.
  expect([...tensors[0]]).toEqual([20, -17]);
  expect([...tensors[1]]).toEqual([5, 5, -3, -3, 5, 5, -3, -3]);
});

test('a factor keeps 15 bits of its scale, and rounds halves up', () => {
  for (const scale of [LARGEST_SCALE, 0.3, 1e-2, 1e-4]) {
    expect(Math.abs(factorOf(scale) / 2 ** 31 / scale - 1)).toBeLessThan(2 ** -15);
  }
  expect([3, -3].map((sum) => rescale(sum, factorOf(0.5)))).toEqual([2, -1]);
});

// `withContext` compares each kernel with its reference, and throws on a difference.
describe.each(tiers)('on %s', (tier) => {
  test.each(WIDTHS)('integers of %o are the reference', async (widths) => {
    const random = new Random(widths.bits + widths.weightBits);
    for (const side of [...times(12, () => 12), 90]) {
      const inference = randomInference(random, randomTopology(random, side), widths);
      const actual = await withContext(
        (context) => context.kernel(integerNetwork, inference),
        tier,
        { threads: 2 },
      );
      expect(actual.tensors).toHaveLength(inference.network.topology.tensors.length);
    }
  });

  test('floats are the reference, with memory used again', async () => {
    const random = new Random(3);
    for (let trial = 0; trial < 12; trial++) {
      const whole = randomTopology(random, 20);
      const inference = randomFloats(random, { ...whole, outputs: whole.outputs.slice(-3) });
      const actual = await withContext(
        (context) => context.hostKernel(floatNetwork, inference),
        tier,
      );
      expect(actual[2].some((value) => value !== 0)).toBe(true);
    }
  });
});

describe('quantising', () => {
  test.each([8, 16])('%i-bit activations stay near the floats', async (bits) => {
    const random = new Random(bits);
    const whole = randomTopology(random, 16);
    const { network, input } = randomFloats(random, { ...whole, outputs: whole.outputs.slice(-1) });
    const extents = await withContext((context) => calibrate(network, [input], context));
    const model = quantise(network, { keepsSums: true, extents: bits === 8 ? extents : undefined });
    const [expected] = floatNetwork.reference({ network, input });
    const [sums] = integerNetwork.reference({
      network: model.network,
      input: Int16Array.from(input, (value) => Math.round(value / model.inputUnit)),
    }).tensors;
    const [units] = model.outputUnits;
    const errors = expected.map((value, at) =>
      Math.abs(value - sums[at] * units[Math.floor((at * units.length) / sums.length)]),
    );
    expect(sums).toBeInstanceOf(Int32Array);
    expect(Math.max(...errors)).toBeLessThan(0.03 * Math.max(...expected.map(Math.abs)));
  });

  function flat(channels) {
    const builder = new TopologyBuilder({ width: 1, height: 1, channels });
    const topology = builder.finish([builder.convolve('dense', 0, 1, POINT)]);
    const weights = new Float32Array(channels).fill(1);
    return { topology, coefficients: [coefficientsOf(weights, new Float32Array(1), 'linear')] };
  }

  test('weights give up range before a sum can overflow', () => {
    const { network, coarsened, outputUnits } = quantise(flat(2000), { keepsSums: true });
    const input = new Int16Array(2000).fill(-0x8000);
    const [[sum]] = integerNetwork.reference({ network, input }).tensors;
    expect(coarsened).toEqual([0]);
    expect((sum * outputUnits[0][0]) / (-128 * 2000)).toBeCloseTo(1, 1);
  });

  test('a layer that would keep too little is refused', () => {
    expect(() => quantise(flat(9000), { keepsSums: true })).toThrow('layer 0 could overflow');
  });
});

describe.each(bench.places)('matrix products on %s', (place) => {
  const random = new Random(4);
  const matrix = (rows, columns) => ({
    rows,
    columns,
    data: random.image({ width: columns, height: rows, type: 's16' }).data,
  });
  const plain = (left, right) =>
    times(left.rows * right.columns, (at) =>
      times(
        left.columns,
        (term) =>
          left.data[Math.floor(at / right.columns) * left.columns + term] *
          right.data[term * right.columns + (at % right.columns)],
      ).reduce((a, b) => a + b),
    );

  test('are exact at any depth', async () => {
    const [left, right] = [matrix(3, 700), matrix(700, 5)];
    left.data.fill(-0x8000, 0, 700);
    right.data.forEach((_, at) => at % 5 === 0 && (right.data[at] = -0x8000));
    const sums = await withContext((context) => exactProduct(left, right, context), place);
    expect([...sums]).toEqual(plain(left, right));
  });

  test('are scaled, rectified and clamped', async () => {
    const [left, right] = [matrix(8, 6), matrix(6, 33)];
    right.data = right.data.map((value) => value >> 3);
    const rescaling = { scale: 2 ** -12, rectifies: true, bias: new Int32Array(8).fill(5000) };
    const { data } = await withContext(
      (context) => scaledProduct(left, right, rescaling, context),
      place,
    );
    const finish = (sum) => Math.min(Math.max(Math.round((sum + 5000) / 4096), 0), 0x7fff);
    expect([...data]).toEqual(plain(left, right).map(finish));
  });
});
