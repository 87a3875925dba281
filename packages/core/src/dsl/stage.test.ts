import { describe, expect, test } from 'vitest';
import { imageOf, planOf, samplesOf } from '../graph/graph.fixture.ts';
import { Stage } from './stage.ts';

const row = imageOf([[1, 2, 3]]);
const signed = imageOf([[-6, -2, -1, 0, 2, 6, 7]], 's16');

describe('values', () => {
  test.each([
    ['floor', [-2, -1, -1, 0, 0, 1, 1]],
    ['half-up', [-1, 0, 0, 0, 1, 2, 2]],
    ['half-even', [-2, 0, 0, 0, 0, 2, 2]],
  ])('shiftRight rounds %s', async (rounding, expected) => {
    expect(await samplesOf((a) => a.shiftRight(2, rounding), signed)).toEqual(expected);
  });

  test('rounding does not overflow at the top of s32', async () => {
    const top = imageOf([[2 ** 31 - 1, -(2 ** 31)]], 's32');
    expect(await samplesOf((a) => a.shiftRight(1, 'half-up'), top)).toEqual([2 ** 30, -(2 ** 30)]);
  });

  test.each([
    ['reflect101', -5, [2, 1, 2]],
    ['reflect101', 1, [2, 3, 2]],
    ['replicate', 2, [3, 3, 3]],
    ['zero', -1, [0, 1, 2]],
  ])('at with the border %s and dx %i', async (border, dx, expected) => {
    expect(await samplesOf((a) => a.at(dx, 0, { border }), row)).toEqual(expected);
  });

  test.each([
    ['div', (a) => a.div(4), [-1, 0, 0, 0, 0, 1, 1]],
    ['div by zero', (a) => a.add(6).div(a), [0, -2, -5, 0, 4, 2, 1]],
    ['sqrt', (a) => a.sqrt(), [0, 0, 0, 0, 1, 2, 2]],
    ['nearest sqrt', (a) => a.sqrt('nearest'), [0, 0, 0, 0, 1, 2, 3]],
    ['bitLength', (a) => a.bitLength(), [0, 0, 0, 0, 2, 3, 3]],
    ['select', (a) => a.select(a.abs(), 9), [6, 2, 1, 9, 2, 6, 7]],
    ['an even window', (a) => a.correlate([[1, 10]]), [-62, -26, -12, -1, 20, 62, 76]],
    ['windowMin', (a) => a.windowMin(3, 3), [-6, -6, -2, -1, 0, 2, 6]],
    [
      'a mask that leaves the image',
      (a) => a.maskMax([[1, 0, 0]], { empty: -40_000 }),
      [-40_000, -6, -2, -1, 0, 2, 6],
    ],
    ['downsample', (a) => a.downsample(), [-6, -1, 2, 7]],
    ['upsample', (a) => a.upsample().crop(3, 2), [-6, 0, -2, 0, 0, 0]],
  ])('%s', async (_, build, expected) => {
    expect(await samplesOf(build, signed)).toEqual(expected);
  });

  test('one channel goes with any number', async () => {
    const build = (a) => Stage.merge(a, a.mul(10)).add(a.coordinate('x'));
    expect(await samplesOf(build, row)).toEqual([1, 10, 3, 21, 5, 32]);
  });
});

describe('ranges', () => {
  test('a square is not negative, and clamp states a bound', () => {
    planOf((a) => {
      expect(a.mul(a).range).toEqual({ min: 0, max: 2 ** 30 });
      expect(a.clamp(-3, 5).mul(2).range).toEqual({ min: -6, max: 10 });
      return a;
    }, signed);
  });

  test('a graph that could pass 32 bits is refused, with its stage and line', () => {
    const build = (a) => a.mul(a).mul(a).mul(a).saturate('s32');
    expect(() => planOf(build, row)).toThrow(/Stage "mul" \(stage\.test\.ts:\d+\).* 33 bits/);
  });
});

test.each([
  [(a) => a.add(0.5), /"add".* got 0.5/],
  [(a) => a.add(a.downsample()), /3x1 and 2x1/],
  [(a) => a.correlate([[1, 2], [3]]), /rows of one length/],
  [(a) => a.at(1, 0, { border: 'wrap' }), /does not know "wrap"/],
  [(a) => a.maskMin([[0]]), /empty mask/],
  [(a) => a.shiftLeft(a), /could shift by 0 to 255/],
  [(a) => a.add(1), /has no sample type/],
  [() => undefined, /is not a stage/],
])('mistake %# is refused with its cause', (build, message) => {
  expect(() => planOf(build, row)).toThrow(message);
});
