// The corner response of Harris and Stephens ("A combined corner and edge detector"), in integers.

import type { Matrix, Stage } from '@stripline/core/sdk';
import { grey } from '../stages/colour.ts';
import { gradients } from '../stages/gradients.ts';

export type Block = 2 | 3 | 5 | 7;

/** For each block, the shift that brings its sums under 2^16. */
const SHIFTS: Readonly<Record<Block, number>> = { 2: 7, 3: 8, 5: 10, 7: 11 };

/** The two gradients cannot both peak at one pixel, which intervals cannot see. */
const LARGEST_TRACE = 46_340;

export function sobelResponse(image: Stage, block: Block, k: number): Stage {
  const { gx, gy } = gradients(grey(image));
  const [a, b, c] = [gx.mul(gx), gy.mul(gy), gx.mul(gy)].map((product) =>
    product.windowSum(block, block).shiftRight(SHIFTS[block], 'half-up'),
  );
  const trace = a.add(b).clamp(0, LARGEST_TRACE).named('trace');
  const penalty = trace
    .mul(trace)
    .shiftRight(10, 'half-up')
    .mul(Math.floor(1024 * k + 0.5));
  return a.mul(b).sub(c.mul(c)).sub(penalty).named('response');
}

const WINDOW: Matrix = [
  [1, 2, 3, 2, 1],
  [2, 6, 8, 6, 2],
  [3, 8, 12, 8, 3],
  [2, 6, 8, 6, 2],
  [1, 2, 3, 2, 1],
];

/** Aydogdu et al., "Pipelining Harris corner detection with a tiny FPGA for a mobile robot". */
export function tinyResponse(image: Stage): Stage {
  const coarse = image.shiftRight(3);
  const gx = coarse
    .correlate(WINDOW.map((row) => row.map((weight, x) => weight * Math.sign(x - 2))))
    .shiftRight(5);
  const gy = coarse
    .correlate(WINDOW.map((row, y) => row.map((weight) => weight * Math.sign(y - 2))))
    .shiftRight(5);
  const [a, b, c] = [gx.mul(gx), gy.mul(gy), gx.mul(gy)].map((product) =>
    product
      .split()
      .reduce((total, channel) => total.add(channel))
      .correlate(WINDOW)
      .shiftRight(6),
  );
  const trace = a.add(b).named('trace');
  return a.mul(b).sub(c.mul(c)).sub(trace.mul(trace).shiftRight(4)).named('response');
}
