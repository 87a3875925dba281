// A pipeline of your own:  stripline run examples/outline.ts picture.png -o rims.png --level 12

import { definePipeline, z } from 'stripline/sdk';

export default definePipeline({
  name: 'outline',
  summary: 'Marks where brightness changes quickly',
  inputs: ['image'],
  params: z.object({
    level: z.int().min(0).max(255).default(30).describe('The least contrast to mark'),
  }),
  build({ image }, { level }) {
    const smooth = image.windowSum(3, 3).add(4).div(9);
    const contrast = smooth.windowMax(3, 3).sub(smooth.windowMin(3, 3));
    return contrast.greaterThan(level).select(255, 0).saturate('u8');
  },
});
