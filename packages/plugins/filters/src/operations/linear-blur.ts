import { definePipeline, expectType, type Stage, z } from '@stripline/core/sdk';
import { boxBlur } from '../stages/blur.ts';
import { in256ths } from '../stages/fixed-point.ts';

const gain = z.number().min(-8).max(8);
const bias = z.int().min(-255).max(255);

function rescale(image: Stage, factor: number, offset: number): Stage {
  return image
    .mul(in256ths(factor))
    .add(256 * offset)
    .shiftRight(8, 'half-even')
    .saturate('u8');
}

export const linearBlur = definePipeline({
  name: 'linear-blur',
  summary: 'Blurs with a 3x3 mean, then applies two gains and biases',
  inputs: ['image'],
  params: z.object({
    gain1: gain.default(1.5).describe('The first gain'),
    bias1: bias.default(-32).describe('The first bias'),
    gain2: gain.default(0.75).describe('The second gain, applied after saturating'),
    bias2: bias.default(16).describe('The second bias'),
  }),
  example: 'wafer.png -o out.png --gain1 2 --bias1 -100',
  build({ image }, { gain1, bias1, gain2, bias2 }) {
    expectType('linear-blur', image, 'u8');
    return rescale(rescale(boxBlur(image, 3), gain1, bias1), gain2, bias2);
  },
});
