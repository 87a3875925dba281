import { expect, test } from 'vitest';
import { randomFractions, sumOf } from './arithmetic.ts';
import { times } from './collections.ts';

test.each([-1, 0, 1, 2 ** 32])('the seed %i gives even fractions, and the same again', (seed) => {
  const draw = () => times(2000, randomFractions(seed));
  expect(sumOf(draw()) / 2000).toBeCloseTo(0.5, 1);
  expect(draw()).toEqual(draw());
});
