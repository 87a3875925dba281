import { describe, expect, test } from 'vitest';
import { at, errorOf, noise, sum } from '../algebra/algebra.fixture.ts';
import { tabulate } from '../algebra/matrix.ts';
import { tiers, withContext } from '../tracking.fixture.ts';
import { givensQr } from './kernel.ts';

// `withContext` also compares each tier with the reference's bits.
describe.each(['reference', ...tiers])('on %s', (place) => {
  test('QR keeps every inner product with the first vectors, even if they are dependent', async () => {
    const vectors = noise(10, 200);
    vectors.data
      .copyWithin(2 * vectors.columns, 0, vectors.columns)
      .fill(0, 3 * vectors.columns, 4 * vectors.columns);
    const compressed = await withContext(
      (context) => context.hostKernel(givensQr, { vectors, rank: 5 }),
      place,
    );
    const gram = (matrix) =>
      tabulate(5, 10, (a, b) =>
        sum(matrix.columns, (term) => at(matrix, a, term) * at(matrix, b, term)),
      );
    expect([compressed.columns, at(compressed, 1, 2)]).toEqual([16, 0]);
    expect(errorOf(gram(compressed), gram(vectors))).toBeLessThan(1e-5);
  });
});
