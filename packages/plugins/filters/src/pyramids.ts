// Image pyramids, after Burt and Adelson, "A multiresolution spline with application to image mosaics".

import {
  definePipeline,
  expectOneSize,
  expectType,
  inputError,
  type Size,
  type Stage,
  z,
} from '@stripline/core/sdk';
import { gaussianBlur } from './blur.ts';
import { grey } from './colour.ts';
import { separable } from './fixed-point.ts';

const TAPS = [1, 4, 6, 4, 1];
const BLOCK = [
  [0, 0, 0],
  [0, 1, 1],
  [0, 1, 1],
];

const levelsParameter = z.int().min(1).max(8).describe('How many levels');

/** Blurs and halves, as OpenCV's `pyrDown`. */
export function reduce(image: Stage): Stage {
  return separable(image, TAPS, TAPS).downsample().shiftRight(8, 'half-up').named('down');
}

/** Doubles and blurs, as OpenCV's `pyrUp`, and then crops to `size`. */
export function expand(image: Stage, size?: Size): Stage {
  const sum = separable(image.upsample(), TAPS, TAPS);
  // Three quarters of the taps fall on zeros, so the result stays within the image's own range.
  const { min, max } = image.range;
  return sum
    .crop(size?.width ?? sum.width, size?.height ?? sum.height)
    .shiftRight(6, 'half-up')
    .clamp(min, max)
    .named('up');
}

function reduceByMaximum(image: Stage): Stage {
  const [width, height] = [image.width >> 1, image.height >> 1];
  if (width === 0 || height === 0) {
    const message = `pyr-down --method max needs a whole 2x2 block, and one level is ${image.width}x${image.height}.`;
    throw inputError('image-too-small', message, 'Use fewer --levels.');
  }
  return gaussianBlur(image).maskMax(BLOCK).downsample().crop(width, height);
}

/** The image and then `levels` more, each made from the last. */
function pyramid(image: Stage, levels: number, step: (level: Stage) => Stage): Stage[] {
  return levels === 0 ? [image] : [image, ...pyramid(step(image), levels - 1, step)];
}

function bandsOf(image: Stage, levels: number): Stage[] {
  const blurred = pyramid(image, levels, reduce);
  return blurred.map((level, index) =>
    index < levels ? level.sub(expand(blurred[index + 1], level)) : level,
  );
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
    return pyramid(image, levels, method === 'max' ? reduceByMaximum : reduce)[levels].saturate(
      'u8',
    );
  },
});

export const pyrUp = definePipeline({
  name: 'pyr-up',
  summary: 'Doubles the size, level by level',
  inputs: ['image'],
  params: z.object({ levels: levelsParameter.default(1) }),
  example: 'small.png -o large.png',
  build({ image }, { levels }) {
    expectType('pyr-up', image, 'u8');
    return pyramid(image, levels, expand)[levels].saturate('u8');
  },
});

export const downUp = definePipeline({
  name: 'down-up',
  summary: 'Halves the size and doubles it again',
  inputs: ['image'],
  example: 'wafer.png -o smooth.png',
  build({ image }) {
    expectType('down-up', image, 'u8');
    return expand(reduce(image), image).saturate('u8');
  },
});

export const pyramidBlend = definePipeline({
  name: 'pyramid-blend',
  summary:
    'Joins two images with no seam: the first where the mask is white, by default on the left',
  inputs: ['first', 'second', 'mask?'],
  params: z.object({ levels: levelsParameter.default(2) }),
  example: 'left.png right.png -o joined.png --levels 5',
  build({ first, second, mask }, { levels }) {
    for (const image of [first, second, mask ?? first]) expectType('pyramid-blend', image, 'u8');
    expectOneSize('pyramid-blend', first, second, mask ?? first);
    const leftHalf = first
      .coordinate('x')
      .lessThan(first.width >> 1)
      .select(255, 0);
    const [ones, others] = [bandsOf(first, levels), bandsOf(second, levels)];
    const bands = pyramid(mask ? grey(mask) : leftHalf, levels, reduce).map((share, level) => {
      const weight = share.add(share.shiftRight(7));
      const excess = ones[level].sub(others[level]).mul(weight);
      return others[level].add(excess.shiftRight(8, 'half-up')).named('band');
    });
    return bands.reduceRight((coarse, band) => band.add(expand(coarse, band))).saturate('u8');
  },
});
