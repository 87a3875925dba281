// One dense step of Lucas and Kanade, "An iterative image registration technique with an
// application to stereo vision", in 32-bit integers.

import {
  definePipeline,
  expectOneSize,
  expectType,
  oddParameter,
  Stage,
  z,
} from '@stripline/core/sdk';
import { grey } from '../stages/colour.ts';
import { gradients } from '../stages/gradients.ts';

/** Scales values by the power of two that brings `largest` to 15 bits, so that products fit. */
function normaliser(largest: Stage): (value: Stage) => Stage {
  const excess = largest.bitLength().sub(15).named('excess');
  const [down, up] = [excess.max(0), excess.mul(-1).max(0)];
  // The clamps change nothing at a valid pixel.
  return (value) => {
    const least = value.range.min < 0 ? -0x8000 : 0;
    return value.shiftRight(down).clamp(least, 0x7fff).shiftLeft(up).clamp(least, 0x7fff);
  };
}

export const opticalFlow = definePipeline({
  name: 'optical-flow',
  summary: 'Measures motion of up to about a pixel, as s16 (u, v) in 1/256 pixel',
  inputs: ['before', 'after'],
  params: z.object({
    window: oddParameter(3, 11).default(5).describe('Side of the window, odd'),
    minEigen: z.int().min(0).max(10_000_000).default(105).describe('Flatter windows get no motion'),
  }),
  example: 'frame1.png frame2.png -o flow.npy',
  build({ before, after }, { window, minEigen }) {
    for (const image of [before, after]) expectType('optical-flow', image, 'u8');
    expectOneSize('optical-flow', before, after);
    const { gx, gy } = gradients(grey(before), [3, 10, 3]);
    const change = grey(after).sub(grey(before));
    const products = [gx.mul(gx), gy.mul(gy), gx.mul(gy), gx.mul(change), gy.mul(change)];
    const sums = products.map((product) => product.windowSum(window, window));
    const [xx, yy, , xt, yt] = sums;
    const scaled = normaliser(xx.max(yy).max(xt.abs()).max(yt.abs()));
    const [a, b, c, p, q] = sums.map(scaled);

    const floor = minEigen * window * window;
    const [spareX, spareY] = [xx, yy].map((sum) => sum.sub(floor).max(0));
    const determinant = a.mul(b).sub(c.mul(c)).shiftRight(13).named('determinant');
    const isTextured = scaled(spareX).mul(scaled(spareY)).lessThan(c.mul(c)).xor(1);
    const isValid = spareX.min(spareY).min(determinant).greaterThan(0).and(isTextured);
    const numerators = Stage.merge(c.mul(q).sub(b.mul(p)), c.mul(p).sub(a.mul(q)));
    return isValid.select(numerators.div(determinant.max(1)), 0).saturate('s16');
  },
});
