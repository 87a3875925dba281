import fc from 'fast-check';
import { expect, test } from 'vitest';
import { chunksOf } from '../collections.ts';
import { compute, imageOf, planOf } from '../graph/graph.fixture.ts';
import { applyPasses, commonPasses, expandArithmetic, nodesOf, printGraph } from './index.ts';

const COMMON_PASSES = commonPasses({ pass: 2, frame: 2, runningColumn: 16 });
const longHand = expandArithmetic('divide', 'sqrt', 'bitLength', 'shiftLeft', 'shiftRight');
const optimise = (graph) => applyPasses(graph, [...COMMON_PASSES, longHand]);
const optimised = (build) => {
  const blank = imageOf(chunksOf(Array(64 * 64).fill(0), 64));
  return applyPasses(planOf(build, blank).phases[0].graph, COMMON_PASSES);
};

function images(type, sample) {
  const side = fc.integer({ min: 1, max: 12 });
  return fc.tuple(side, side).chain(([width, height]) => {
    const samples = fc.array(sample, { minLength: width * height, maxLength: width * height });
    const image = samples.map((values) => imageOf(chunksOf(values, width), type));
    return fc.tuple(image, image);
  });
}

const bytes = images('u8', fc.integer({ min: 0, max: 255 }));
const words = images('s32', fc.oneof(fc.integer(), fc.integer({ min: -9, max: 9 })));
const side = fc.integer({ min: 1, max: 9 });

test.each([
  [
    'medians',
    bytes,
    (a, _, m, n) => a.windowMedian(m, n, { border: m % 2 ? 'zero' : 'reflect101' }),
  ],
  ['rectangles', bytes, (a, _, m, n) => a.windowMax(3 * m, n).windowMin(m, 2 * n)],
  [
    'separable sums',
    bytes,
    (a, _, m, n) =>
      a.correlate([
        [2 * m, 0, -6 * m],
        [n, 0, -3 * n],
      ]),
  ],
  [
    'powers of two',
    bytes,
    (a, b, m, n) => a.shiftLeft(m).sub(b.mul(48)).shiftRight(n, 'half-even'),
  ],
  ['constant divisors', bytes, (a, _, m, n) => a.mul(m * m).div(n * m + 1)],
  ['division', words, (a, b) => a.max(1 - 2 ** 31).div(b)],
  ['division of the least s32', words, (a, b) => a.div(b.max(0))],
  ['roots', words, (a) => a.sqrt('nearest')],
  ['bit lengths', words, (a) => a.bitLength()],
  ['shifts by a stage', words, (a, b) => a.shiftRight(b.and(31)).and(255).shiftLeft(b.and(15))],
])('the passes keep the values of %s', async (_, inputs, build) => {
  const property = fc.asyncProperty(inputs, side, side, async (given, m, n) => {
    const whole = (a, b) => build(a, b, m, n).saturate('s32');
    expect(await compute(whole, given, optimise)).toEqual(await compute(whole, given));
  });
  await fc.assert(property, { seed: 2, numRuns: 30 });
});

test('a fixed-point Gaussian becomes two short passes with small weights', () => {
  const rows = [64, 128, 64].map((down) => [64, 128, 64].map((across) => across * down));
  const graph = optimised((a) => a.correlate(rows).shiftRight(16, 'half-up').saturate('u8'));
  expect(printGraph(graph).split('\n')).toEqual([
    '%0 = input 0.0 [0, 255]',
    '%1 = window sum %0 3 taps within (0, 1) reflect101 [0, 1020]',
    '%2 = window sum %1 3 taps within (1, 0) reflect101 [0, 4080]',
    '%3 = add %2 8 [8, 4088]',
    '%4 = shiftRight %3 4 [0, 255]',
    'output u8 %4',
  ]);
});

test('a 3x3 median takes 18 comparisons', () => {
  const nodes = nodesOf(optimised((a) => a.windowMedian(3, 3).saturate('u8')));
  expect(nodes.filter(({ kind }) => kind === 'pointwise')).toHaveLength(18);
});

test('equal stages are computed once', () => {
  const graph = optimised((a) => a.at(1, 1).max(a.at(1, 1)).saturate('u8'));
  expect(nodesOf(graph).map(({ kind }) => kind)).toEqual(['input', 'window']);
});
