import { times } from '@stripline/core/sdk';
import { expect, test } from 'vitest';
import { at, sum } from './algebra.fixture.ts';
import { PrincipalAxes } from './jacobi.ts';
import { tabulate } from './matrix.ts';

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
