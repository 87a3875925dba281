import { describe, expect, test } from 'vitest';
import { at, errorOf, noise, sum } from '../algebra/algebra.fixture.ts';
import { tabulate } from '../algebra/matrix.ts';
import { tiers, withContext } from '../tracking.fixture.ts';
import { fixedProduct } from './fixed.ts';
import { matrixProduct } from './kernel.ts';

// `withContext` also compares each tier with the reference's bits.
describe.each(['reference', ...tiers])('on %s', (place) => {
  test.each([false, true])(
    'a stack of products, with transposesLeft %s',
    async (transposesLeft) => {
      const [left, right] = [transposesLeft ? noise(5, 16) : noise(11, 5), noise(10, 48)];
      const rows = transposesLeft ? 16 : 11;
      const factor = (row, term) => (transposesLeft ? at(left, term, row) : at(left, row, term));
      const expected = tabulate(2 * rows, 48, (row, column) =>
        sum(
          5,
          (term) => factor(row % rows, term) * at(right, 5 * Math.floor(row / rows) + term, column),
        ),
      );
      const product = { left, right, depth: 5, transposesLeft };
      expect(
        errorOf(
          await withContext((context) => context.hostKernel(matrixProduct, product), place),
          expected,
        ),
      ).toBeLessThan(1e-6);
    },
  );
});

test('a fixed product on the conv engine is the reference', async () => {
  const product = { left: noise(7, 5), right: noise(10, 8), depth: 5 };
  const multiply = (context) => fixedProduct(product, context);
  expect(await withContext(multiply, 'board')).toEqual(await withContext(multiply));
});
