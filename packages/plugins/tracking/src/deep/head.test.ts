import { times } from '@stripline/core/sdk';
import { expect, test } from 'vitest';
import { bench, withContext } from '../tracking.fixture.ts';
import { Draws } from './draws.ts';
import { Head, WEIGHT_ONE } from './head.ts';
import { ACTIVATION_ONE, ERROR_ONE, softmax } from './softmax.ts';

const SIZES = [24, 16, 16, 3];
const SAMPLES = 12;

/** Noise, with the class's own third of the inputs raised. */
function batchFrom(draws) {
  const labels = times(SAMPLES, (sample) => sample % 3);
  const data = new Int16Array(SAMPLES * SIZES[0]).map(
    (_, at) => draws.within(150) + (at % 3 === labels[Math.floor(at / SIZES[0])] ? 200 : 0),
  );
  return { labels, samples: { rows: SAMPLES, columns: SIZES[0], data } };
}

const dot = (a, b) => a.reduce((sum, value, at) => sum + value * b[at], 0);

/** Each sample's scores in floats, from layers with no bias, under the given dropout. */
function scoresOf(layers, masks, { samples }) {
  return times(SAMPLES, (sample) => {
    const row = samples.data.subarray(sample * SIZES[0], (sample + 1) * SIZES[0]);
    return layers.reduce(
      (inputs, weights, layer) => {
        const dropped = (value, at) => 2 * Math.max(value, 0) * masks[layer][at * SAMPLES + sample];
        const kept = layer === 0 ? inputs : inputs.map(dropped);
        return times(SIZES[layer + 1], (neuron) => dot(kept, weights.slice(neuron * kept.length)));
      },
      Array.from(row, (value) => value / ACTIVATION_ONE),
    );
  });
}

const floatsOf = ({ layers }) =>
  layers.map(({ weights }) => Array.from(weights.data, (weight) => weight / WEIGHT_ONE));

test('softmax by chords is within 0.04 of the real one', () => {
  const draws = new Draws(1);
  for (let trial = 0; trial < 500; trial++) {
    const scores = times(draws.pick([2, 5]), () => Math.round(draws.within(1500)));
    const powers = scores.map((score) => Math.exp(score / ACTIVATION_ONE));
    const total = powers.reduce((a, b) => a + b);
    const errors = softmax(scores).map((chance, at) => chance / ERROR_ONE - powers[at] / total);
    expect(Math.max(...errors.map(Math.abs))).toBeLessThan(0.04);
  }
  expect(softmax([32_767, -32_768])).toEqual([ERROR_ONE, 0]);
});

test('a step follows the gradient that finite differences give', async () => {
  // With this seed, no neuron is so near zero that rounding alone shuts it.
  const [rate, nudge, draws] = [1 / 4, 1e-6, new Draws(1)];
  const batch = batchFrom(draws);
  const { before, masks, after } = await withContext(async (context) => {
    const head = new Head(SIZES, draws, context);
    const start = {
      before: floatsOf(head),
      masks: times(3, (layer) => head.maskOf(layer, SIZES[layer] * SAMPLES)),
    };
    await head.train(batch, rate);
    return { ...start, after: floatsOf(head) };
  });
  // The cross-entropy's slope at each score. The chords have a test of their own.
  const slopes = scoresOf(before, masks, batch).flatMap((scores, sample) =>
    softmax(scores.map((score) => Math.round(score * ACTIVATION_ONE))).map(
      (chance, label) => chance / ERROR_ONE - Number(label === batch.labels[sample]),
    ),
  );
  const lossOf = (layers) => dot(slopes, scoresOf(layers, masks, batch).flat()) / SAMPLES;
  const loss = lossOf(before);
  before.forEach((weights, layer) => {
    const gradient = weights.map((weight, at) => {
      const nudged = before.with(layer, weights.with(at, weight + nudge));
      return (lossOf(nudged) - loss) / nudge;
    });
    const errors = gradient.map((slope, at) => (weights[at] - after[layer][at]) / rate - slope);
    expect(Math.hypot(...errors) / Math.hypot(...gradient)).toBeLessThan(0.01);
  });
});

test('a head learns to class samples that it has not seen', async () => {
  const draws = new Draws(3);
  const unseen = batchFrom(draws);
  const scores = await withContext(async (context) => {
    const head = new Head(SIZES, draws, context);
    for (let step = 0; step < 150; step++) await head.train(batchFrom(draws), 1 / 8);
    return head.score(unseen.samples);
  });
  expect(scores.map((each) => each.indexOf(Math.max(...each)))).toEqual(unseen.labels);
});

test.each(bench.places)('a step on %s gives the weights of the reference', async (place) => {
  const step = async (context) => {
    const draws = new Draws(4);
    const head = new Head(SIZES, draws, context);
    await head.train(batchFrom(draws), 1 / 8);
    return head.layers;
  };
  expect(await withContext(step, place)).toEqual(await withContext(step));
});
