import {
  borderParameter,
  definePipeline,
  expectType,
  integersParameter,
  Stage,
  sumOf,
  z,
} from '@stripline/core/sdk';
import { gradients } from '../stages/gradients.ts';

const weightsParameter = integersParameter
  .refine(
    (weights) => weights.length === 3 && weights.every((weight) => weight > 0),
    'must be three positive numbers',
  )
  .refine((weights) => sumOf(weights) <= 128, 'must add up to at most 128');

export const sobel = definePipeline({
  name: 'sobel',
  summary: 'Finds gradients, or their magnitude',
  inputs: ['image'],
  params: z.object({
    weights: weightsParameter
      .prefault('1,2,1')
      .describe('Smoothing across the gradient; 3,10,3 is Scharr'),
    emit: z
      .enum(['magnitude', 'x', 'y', 'xy'])
      .default('magnitude')
      .describe('x and y are s16; xy has both, as two channels'),
    norm: z.enum(['l1', 'l2']).default('l1').describe('How the magnitude is measured'),
    border: borderParameter,
  }),
  example: 'wafer.png -o edges.png',
  build({ image }, { weights, emit, norm, border }) {
    expectType('sobel', image, 'u8');
    const { gx, gy } = gradients(image, weights, { border });
    if (emit === 'xy') return Stage.merge(gx, gy).saturate('s16');
    if (emit !== 'magnitude') return (emit === 'x' ? gx : gy).saturate('s16');
    if (norm === 'l1') return gx.abs().add(gy.abs()).saturate('u8');
    // Past 255 on either axis the magnitude saturates anyway, and smaller squares have quicker roots.
    const [x, y] = [gx, gy].map((gradient) => gradient.abs().min(255));
    return x.mul(x).add(y.mul(y)).sqrt('nearest').saturate('u8');
  },
});
