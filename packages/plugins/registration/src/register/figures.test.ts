import { expect, test } from 'vitest';
import { fieldOf } from '../registration.fixture.ts';
import { figuresOf } from './figures.ts';

test('the Jacobian is that of x - u', () => {
  const figures = (moveAt) => figuresOf(fieldOf([5, 5, 5], moveAt));
  expect(figures((x, y, z) => [x / 2, y / 4, -z])).toMatchObject({
    minJacobian: 0.5 * 0.75 * 1.5,
    foldedFraction: 0,
  });
  // Differences are halved at the two faces.
  expect(figures((x) => [1.5 * x, 0, 0])).toEqual({
    maxDisplacement: 6,
    minJacobian: -0.5,
    foldedFraction: 3 / 5,
  });
});
