import { definePipeline, definePlugin, expectType, type Operation, z } from '@stripline/core/sdk';

const element = z
  .string()
  .regex(/^rect:[1-9]\d{0,2}x[1-9]\d{0,2}$/, 'must be a rectangle, such as rect:5x3')
  .default('rect:3x3')
  .describe('The structuring element');

function extreme(name: string, summary: string, method: 'windowMin' | 'windowMax'): Operation {
  return definePipeline({
    name,
    summary,
    inputs: ['image'],
    params: z.object({ se: element }),
    example: 'mask.png -o out.png --se rect:5x3',
    build({ image }, { se }) {
      expectType(name, image, 'u8', 'u16');
      const [width, height] = se.slice('rect:'.length).split('x').map(Number);
      return image[method](width, height).saturate(image.type);
    },
  });
}

export default definePlugin({
  name: 'morphology',
  apiVersion: 1,
  operations: [
    extreme('erode', 'Shrinks bright shapes: the minimum under an element', 'windowMin'),
    extreme('dilate', 'Grows bright shapes: the maximum under an element', 'windowMax'),
  ],
});
