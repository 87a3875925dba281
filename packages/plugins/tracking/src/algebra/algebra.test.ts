// Each kernel against its mathematical meaning, and on every tier against its reference's bits.

import { Random } from '@stripline/authoring';
import { times } from '@stripline/core/sdk';
import { describe, expect, test } from 'vitest';
import { fixedProduct } from '../product/fixed.ts';
import { matrixProduct } from '../product/kernel.ts';
import { givensQr } from '../qr/kernel.ts';
import { tiers, withContext } from '../tracking.fixture.ts';
import { Dft } from './dft.ts';
import { PrincipalAxes } from './jacobi.ts';
import { tabulate } from './matrix.ts';

const random = new Random(7);

const noise = (rows, columns) => tabulate(rows, columns, () => random.integer(-1000, 1000) / 997);
const at = ({ columns, data }, row, column) => data[row * columns + column];
const sum = (count, term) => times(count, term).reduce((a, b) => a + b);

/** The largest error, over the largest entry. */
function errorOf(actual, expected) {
  const largest = (values) => Math.max(...Array.from(values, Math.abs));
  return (
    largest(expected.data.map((value, index) => value - actual.data[index])) /
    largest(expected.data)
  );
}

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

test('the principal axes are the eigenvectors of the greatest eigenvalues, from a warm start too', () => {
  const axes = new PrincipalAxes(16);
  for (const phase of [0.3, 0.31, 2]) {
    // The columns of a reflection are the eigenvectors, and column k has the eigenvalue k.
    const mirror = times(16, (index) => Math.sin(phase + index ** 2));
    const vector = (k, row) =>
      Number(k === row) - (2 * mirror[k] * mirror[row]) / sum(16, (index) => mirror[index] ** 2);
    const found = axes.of(
      tabulate(16, 16, (a, b) => sum(16, (k) => k * vector(k, a) * vector(k, b))),
      3,
    );
    const cosines = times(3, (column) =>
      Math.abs(sum(16, (row) => at(found, row, column) * vector(15 - column, row))),
    );
    expect(Math.min(...cosines)).toBeCloseTo(1, 6);
  }
});

test('a fixed product on the conv engine is the reference', async () => {
  const product = { left: noise(7, 5), right: noise(10, 8), depth: 5 };
  const multiply = (context) => fixedProduct(product, context);
  expect(await withContext(multiply, 'board')).toEqual(await withContext(multiply));
});

describe.each([
  ['float', 1e-5, (context) => (product) => context.hostKernel(matrixProduct, product)],
  ['fixed', 1e-3, (context) => (product) => fixedProduct(product, context)],
])('the %s DFT', (_, tolerance, multiplier) => {
  test.each([
    [8, 6],
    [5, 7],
    [17, 1],
  ])('correlates windowed planes of %ix%i', async (width, height) => {
    const [a, b] = times(2, () => noise(width * height, 3));
    const hann = (index, length) => (1 - Math.cos((2 * Math.PI * (index + 1)) / (length + 1))) / 2;
    const level = (planes, x, y, plane) =>
      at(planes, y * width + x, plane) * hann(x, width) * hann(y, height);
    const expected = tabulate(height, width, (down, across) =>
      sum(width * height, (place) => {
        const [x, y] = [place % width, Math.floor(place / width)];
        return sum(
          3,
          (plane) =>
            level(a, x, y, plane) * level(b, (x + across) % width, (y + down) % height, plane),
        );
      }),
    );
    const fine = await withContext(async (context) => {
      const dft = new Dft(
        { width, height },
        { width: 2 * width, height: 2 * height },
        multiplier(context),
      );
      return dft.inverse(dft.crossSpectrum(await dft.forward(a), await dft.forward(b), 3));
    });
    expect(
      errorOf(
        tabulate(height, width, (y, x) => at(fine, 2 * y, 2 * x)),
        expected,
      ),
    ).toBeLessThan(tolerance);
  });
});
