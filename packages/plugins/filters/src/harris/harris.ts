import { type Built, definePipeline, expectType, oddParameter, z } from '@stripline/core/sdk';
import { cornerMask, listCorners, markCorners } from './corners.ts';
import { sobelResponse } from './response.ts';

export const harris = definePipeline({
  name: 'harris',
  summary: 'Finds corners',
  inputs: ['image'],
  outputs: ['output', 'preview?'],
  params: z.object({
    block: z
      .literal([2, 3, 5, 7])
      .default(3)
      .describe('Side of the window over which gradients are summed'),
    k: z.number().min(0).max(0.25).default(0.04).describe('Weight of the penalty on edges'),
    nms: oddParameter(1, 255)
      .default(3)
      .describe('A corner is the strongest in a window of this side'),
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

  build({ image }, { block, k, emit, ...rule }): Built {
    expectType('harris', image, 'u8');
    const response = sobelResponse(image, block, k).saturate('s32');
    return emit === 'response' ? response : { output: cornerMask(response, rule), response };
  },

  finish({ images: { output, response }, inputs, params }, context) {
    if (params.emit === 'response') return { output };
    const corners = context.host('harris: list corners', () => listCorners(output, response));
    const preview = context.wants('preview') ? markCorners(inputs.image, corners) : undefined;
    return { output, preview, result: { corners: [corners] } };
  },
});
