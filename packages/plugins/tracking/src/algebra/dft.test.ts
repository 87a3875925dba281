import { times } from '@stripline/core/sdk';
import { describe, expect, test } from 'vitest';
import { fixedProduct } from '../product/fixed.ts';
import { matrixProduct } from '../product/kernel.ts';
import { withContext } from '../tracking.fixture.ts';
import { at, errorOf, noise, sum } from './algebra.fixture.ts';
import { Dft } from './dft.ts';
import { tabulate } from './matrix.ts';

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
