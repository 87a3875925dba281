import { definePipeline, expectOneSize, expectType, type Stage, z } from '@stripline/core/sdk';
import { grey } from '../stages/colour.ts';
import { expand, pyramid, reduce } from '../stages/pyramids.ts';
import { levelsParameter } from './parameters.ts';

/** What each level adds to the next coarser one, and then the coarsest itself. */
function bandsOf(image: Stage, levels: number): Stage[] {
  const blurred = pyramid(image, levels, reduce);
  return blurred.map((level, index) =>
    index < levels ? level.sub(expand(blurred[index + 1], level)) : level,
  );
}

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
