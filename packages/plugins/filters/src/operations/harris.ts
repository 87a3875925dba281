import {
  definePipeline,
  expectOneSize,
  expectType,
  oddParameter,
  type Stage,
  z,
} from '@stripline/core/sdk';
import { cornerMask, listCorners } from '../harris/corners.ts';
import { markCorners, sideBySide } from '../harris/pictures.ts';
import { sobelResponse, tinyResponse } from '../harris/response.ts';

export const harris = definePipeline({
  name: 'harris',
  summary: 'Finds corners, in one image or in a stereo pair',
  inputs: ['image', 'right?'],
  outputs: ['output', 'preview?'],
  params: z.object({
    method: z
      .enum(['sobel', 'tiny'])
      .default('sobel')
      .describe('tiny works on 5-bit colour, and ignores --block and --k'),
    block: z
      .literal([2, 3, 5, 7])
      .default(3)
      .describe('Side of the window over which gradients are summed'),
    k: z.number().min(0).max(0.25).default(0.04).describe('Weight of the penalty on edges'),
    nms: oddParameter(1, 255)
      .optional()
      .describe('A corner is the strongest in a window of this side. By default 3, or 7 for tiny'),
    quality: z
      .number()
      .min(0)
      .max(1)
      .default(0.01)
      .describe('The weakest corner, as a share of the strongest'),
    threshold: z.int32().optional().describe('An absolute response, in place of --quality'),
    emit: z
      .enum(['corners', 'response'])
      .default('corners')
      .describe('A mask, or the s32 response'),
  }),
  example: 'die.png -o corners.png --preview marked.png',

  build({ image, right }, { method, block, k, emit, nms = method === 'tiny' ? 7 : 3, ...rule }) {
    expectOneSize('harris', image, right ?? image);
    const stages: Record<string, Stage> = {};
    (right ? [image, right] : [image]).forEach((view, index) => {
      expectType('harris', view, 'u8');
      const response = (
        method === 'tiny' ? tinyResponse(view) : sobelResponse(view, block, k)
      ).saturate('s32');
      if (emit === 'corners') stages[`corners${index}`] = cornerMask(response, { ...rule, nms });
      stages[`response${index}`] = response;
    });
    return stages;
  },

  finish({ images, inputs: { image, right }, params: { emit } }, context) {
    const views = right ? [image, right] : [image];
    const output = sideBySide(views.map((_, index) => images[`${emit}${index}`]));
    if (emit === 'response') return { output };
    const corners = context.host('harris: list corners', () =>
      views.map((_, index) => listCorners(images[`corners${index}`], images[`response${index}`])),
    );
    const marked =
      context.wants('preview') && views.map((view, index) => markCorners(view, corners[index]));
    return { output, preview: marked ? sideBySide(marked) : undefined, result: { corners } };
  },
});
