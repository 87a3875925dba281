import { rowsKind, z } from '@stripline/core/sdk';
import { defineVideoOperation } from '@stripline/plugin-images';
import { dsstShape } from '../dsst/parameters.ts';

const BOX_FORM = 'must be x,y,w,h: the top left pixel from 1, and the size';
const coordinate = z.number(BOX_FORM).min(-100_000).max(100_000);

const params = z
  .object({
    box: z
      .tuple([coordinate, coordinate, coordinate, coordinate], BOX_FORM)
      .refine(
        ([, , width, height]) => width > 0 && height > 0,
        'must have a width and a height above 0',
      )
      .describe('The target in frame 1, as x,y,w,h from 1'),
    method: z
      .enum(['dsst', 'deep'])
      .default('dsst')
      .describe('Correlation filters, or networks that learn the target from ResNet-18 features'),
    truth: z
      .string()
      .optional()
      .describe('A file with the true x,y,w,h of each frame, to score against'),
    learningRate: z
      .number()
      .min(0)
      .max(1)
      .optional()
      .describe('How much each frame teaches; 0.025, or 0.015625 if deep'),
    weights: z
      .string()
      .optional()
      .describe("For deep: ResNet-18 as .safetensors; timm's, downloaded on first use"),
    seed: z
      .int()
      .min(0)
      .max(0xffffffff)
      .optional()
      .describe('For deep: of all its random draws; 1'),
    ...dsstShape,
  })
  .superRefine((given, context) => {
    const refuse = (name: string, message: string): void =>
      context.addIssue({ code: 'custom', path: [name], message });
    if (given.method === 'deep') {
      for (const [name, schema] of Object.entries(dsstShape)) {
        const isDefault = given[name as keyof typeof dsstShape] === schema.parse(undefined);
        if (!isDefault) refuse(name, 'has no effect with --method deep');
      }
      if (given.learningRate === 0) refuse('learningRate', 'must be above 0 with --method deep');
      return;
    }
    for (const name of ['weights', 'seed'] as const) {
      if (given[name] !== undefined) refuse(name, 'needs --method deep');
    }
  });

export type TrackParameters = z.output<typeof params>;

export const track = defineVideoOperation({
  name: 'track',
  summary: 'Follows one target through a video, from its box in the first frame',
  output: rowsKind,
  params,
  example: 'clip.y4m -o boxes.txt --box 57,24,15,21 --preview sheet.png',
  load: async () => (await import('../target/run.ts')).followTarget,
});
