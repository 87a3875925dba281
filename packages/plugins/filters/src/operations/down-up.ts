import { definePipeline, expectType } from '@stripline/core/sdk';
import { expand, reduce } from '../stages/pyramids.ts';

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
