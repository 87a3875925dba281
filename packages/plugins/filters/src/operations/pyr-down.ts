import { definePipeline, expectType, inputError, type Stage, z } from '@stripline/core/sdk';
import { gaussianBlur } from '../stages/blur.ts';
import { pyramid, reduce } from '../stages/pyramids.ts';
import { levelsParameter } from './parameters.ts';

/** A pixel, and those to its right and below it. */
const BLOCK = [
  [0, 0, 0],
  [0, 1, 1],
  [0, 1, 1],
];

function reduceByMaximum(image: Stage): Stage {
  const [width, height] = [image.width >> 1, image.height >> 1];
  if (width === 0 || height === 0) {
    const message = `pyr-down --method max needs a whole 2x2 block, and one level is ${image.width}x${image.height}.`;
    throw inputError('image-too-small', message, 'Use fewer --levels.');
  }
  return gaussianBlur(image).maskMax(BLOCK).downsample().crop(width, height);
}

export const pyrDown = definePipeline({
  name: 'pyr-down',
  summary: 'Halves the size, level by level',
  inputs: ['image'],
  params: z.object({
    levels: levelsParameter.default(1),
    method: z
      .enum(['gauss', 'max'])
      .default('gauss')
      .describe('max keeps the brightest of each blurred 2x2 block'),
  }),
  example: 'wafer.png -o small.png --levels 2',
  build({ image }, { levels, method }) {
    expectType('pyr-down', image, 'u8');
    const step = method === 'max' ? reduceByMaximum : reduce;
    return pyramid(image, levels, step)[levels].saturate('u8');
  },
});
