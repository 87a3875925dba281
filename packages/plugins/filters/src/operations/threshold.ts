import { definePipeline, expectType, inputError, SAMPLE_TYPES, z } from '@stripline/core/sdk';

const sample = z.int().min(0).max(65535);

export const threshold = definePipeline({
  name: 'threshold',
  summary: 'Compares each pixel with a level',
  inputs: ['image'],
  params: z.object({
    level: sample.default(127).describe('Pixels above this pass'),
    maxValue: sample
      .optional()
      .describe("What the binary modes write. By default the type's maximum"),
    mode: z
      .enum(['binary', 'binary-inv', 'trunc', 'tozero', 'tozero-inv'])
      .default('binary')
      .describe("As OpenCV's modes of these names"),
  }),
  example: 'wafer.png -o mask.png --level 90',
  build({ image }, { level, mode, maxValue = SAMPLE_TYPES[image.type].max }) {
    expectType('threshold', image, 'u8', 'u16');
    const { max } = SAMPLE_TYPES[image.type];
    if (Math.max(level, maxValue) > max) {
      const message = `threshold: ${level > max ? '--level' : '--max-value'} must be at most ${max} for a ${image.type} image.`;
      throw inputError('bad-parameter', message, 'Lower it.');
    }
    const passes = image.greaterThan(level);
    const results = {
      binary: passes.select(maxValue, 0),
      'binary-inv': passes.select(0, maxValue),
      trunc: image.min(level),
      tozero: passes.select(image, 0),
      'tozero-inv': passes.select(0, image),
    };
    return results[mode].saturate(image.type);
  },
});
