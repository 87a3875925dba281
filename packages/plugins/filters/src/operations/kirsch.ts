import { borderParameter, definePipeline, expectType, foldTree, z } from '@stripline/core/sdk';
import { grey } from '../stages/colour.ts';
import { toMask } from '../stages/mask.ts';

/** Clockwise from north. */
const COMPASS = [
  [0, -1],
  [1, -1],
  [1, 0],
  [1, 1],
  [0, 1],
  [-1, 1],
  [-1, 0],
  [-1, -1],
];

export const kirsch = definePipeline({
  name: 'kirsch',
  summary: 'Finds edges with the eight compass masks',
  inputs: ['image'],
  params: z.object({
    threshold: z
      .int()
      .min(-32768)
      .max(32767)
      .default(383)
      .describe('An edge has a greater response'),
    emit: z.enum(['edges', 'response']).default('edges').describe('A mask, or the s16 response'),
    border: borderParameter,
  }),
  example: 'wafer.png -o edges.png --threshold 250',
  build({ image }, { threshold, emit, border }) {
    expectType('kirsch', image, 'u8');
    const levels = grey(image);
    const ring = COMPASS.map(([dx, dy]) => levels.at(dx, dy, { border }));
    // Each pair of neighbours is part of two runs of three, and the better run adds the greater side.
    const pairs = [0, 2, 4, 6].map((first) => ring[first].add(ring[first + 1]));
    const runs = pairs.map((pair, index) =>
      pair.add(ring[(2 * index + 7) % 8].max(ring[(2 * index + 2) % 8])),
    );
    const strongest = foldTree(runs, (a, b) => a.max(b));
    const total = foldTree(pairs, (a, b) => a.add(b));
    const response = strongest.mul(8).sub(total.mul(3)).named('response');
    return emit === 'response' ? response.saturate('s16') : toMask(response.greaterThan(threshold));
  },
});
