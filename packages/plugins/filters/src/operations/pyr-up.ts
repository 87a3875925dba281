import { definePipeline, expectType, z } from '@stripline/core/sdk';
import { expand, pyramid } from '../stages/pyramids.ts';
import { levelsParameter } from './parameters.ts';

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
