import { definePipeline, expectType, type Matrix, type Stage, times, z } from '@stripline/core/sdk';
import { parseElement, readShape } from '../elements/shapes.ts';
import { closing, opening } from '../elements/stages.ts';

const LARGEST_RADIUS = 32;

/** The radius of an element that comes in every smaller radius too. */
function radiusOf(text: string): number | undefined {
  const shape = readShape(text);
  if (!shape || shape.form === 'line' || shape.form === 'cross' || shape.form === 'ellipse') {
    return undefined;
  }
  return shape.width === shape.height && shape.width % 2 === 1 ? shape.width >> 1 : undefined;
}

/** The shape at each radius from 1 to its own. */
function growingMasks(text: string): Matrix[] {
  const [form] = text.split(':');
  return times(radiusOf(text) ?? 0, (index) => {
    const radius = index + 1;
    const side = 2 * radius + 1;
    return parseElement(form === 'rect' ? `rect:${side}x${side}` : `${form}:${radius}`);
  });
}

export const asf = definePipeline({
  name: 'asf',
  summary: 'Smooths by openings and closings of growing radius (alternating sequential filter)',
  inputs: ['image'],
  params: z.object({
    se: z
      .string()
      .refine(
        (text) => radiusOf(text) !== undefined,
        'must be disk:R, diamond:R, octagon:R or an odd square such as rect:5x5',
      )
      .refine(
        (text) => (radiusOf(text) ?? 0) <= LARGEST_RADIUS,
        `must have a radius of at most ${LARGEST_RADIUS}`,
      )
      .default('octagon:3')
      .describe('The last and largest element: disk:R, diamond:R, octagon:R or an odd rect:NxN'),
    first: z.enum(['open', 'close']).default('open').describe('Which comes first at each radius'),
  }),
  example: 'noisy.png -o smooth.png --se disk:4',
  keepsLevels: true,
  build({ image }, { se, first }) {
    expectType('asf', image, 'u8', 'u16');
    const [before, after] = first === 'open' ? [opening, closing] : [closing, opening];
    return growingMasks(se).reduce<Stage>(
      (stage, mask) => after(before(stage, { mask }), { mask }),
      image,
    );
  },
});
