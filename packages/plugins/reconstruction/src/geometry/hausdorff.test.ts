import { expect, it } from 'vitest';
import { hausdorff } from './hausdorff.ts';

it('measures the Hausdorff distance where it peaks inside an edge', () => {
  const notched = [0, 0, 100, 0, 100, 50, 80, 50, 80, 40, 20, 40, 20, 50, 0, 50];
  const spiked = [0, 0, 100, 0, 100, 50, 50, 10, 0, 50];
  expect(hausdorff(notched, [0, 0, 100, 0, 100, 50, 0, 50], 20)).toBeCloseTo(10, 1);
  expect(hausdorff(spiked, [0, 0, 100, 0, 100, 50, 0, 50], 40)).toBeCloseTo(
    2000 / Math.hypot(50, 40),
    1,
  );
});
