import {
  defineOperation,
  eitherKind,
  framesKind,
  imageKind,
  previewKind,
  textKind,
  textParameter,
  z,
} from '@stripline/core/sdk';
import { detectionsKind } from '../kinds/detections.ts';
import type { Fixes } from '../network/engine/schedule.ts';
import { sizeParameter } from './parameters.ts';

const params = z
  .object({
    model: textParameter.describe("The network's Darknet .cfg file"),
    weights: z.string().describe('Its .weights file'),
    names: textParameter.optional().describe('A file with a label to a line; class numbers'),
    threshold: z.number().gt(0).max(1).default(0.25).describe('The least score that is kept'),
    nms: z
      .number()
      .min(0)
      .max(1)
      .default(0.45)
      .describe('The overlap above which the weaker box of a class is dropped'),
    size: sizeParameter.optional().describe("The network's input, WxH; that of the cfg"),
    precision: z
      .enum(['int8', 'int16', 'float'])
      .default('int8')
      .describe('Of the activations. Floats run on the host only'),
    calibrate: z
      .string()
      .optional()
      .describe('A folder of pictures that set the int8 ranges; the first picture of the input'),
    flexiblePrefetch: z
      .boolean()
      .default(true)
      .describe('On a board: fetch at double rate for a stride. Off, it shows what that gains'),
    twoBuffers: z
      .boolean()
      .default(true)
      .describe('On a board: fill one output buffer while the other is sent. Likewise'),
  })
  .refine(({ precision, calibrate }) => precision === 'int8' || calibrate === undefined, {
    path: ['calibrate'],
    error: 'has an effect only with --precision int8',
  });

export type DetectParameters = z.output<typeof params>;

/** The parameters of `detect`, parsed, and with their files read. */
export type DetectorOptions = Omit<DetectParameters, keyof Fixes> & Partial<Fixes>;

export const detect = defineOperation({
  name: 'detect',
  summary: 'Finds objects in a picture or a video, with a Darknet YOLO model',
  inputs: [{ name: 'picture', kind: eitherKind(imageKind, framesKind) }],
  outputs: [
    { name: 'output', kind: detectionsKind },
    { name: 'preview', kind: eitherKind(imageKind, previewKind), optional: true },
  ],
  params,
  files: { model: { kind: textKind }, names: { kind: textKind } },
  example: 'street.png -o found.json --model toy.cfg --weights toy.weights --preview found.png',
  run: async ({ picture }, given, context) =>
    (await import('../detect/run.ts')).detectIn(picture, given, context),
});
