import { rowsKind, textKind, z } from '@stripline/core/sdk';
import { defineVideoOperation } from '@stripline/plugin-images';
import { checkSource, networkShape } from '../vehicles/network-parameters.ts';
import { checkModel, modelShape } from './parameters.ts';

const LINE_FORM = 'must be x1,y1,x2,y2: two different points';
const coordinate = z.number(LINE_FORM).min(-100_000).max(100_000);

const maskShape = {
  minArea: z
    .number()
    .min(0)
    .max(1)
    .default(0.002)
    .describe('The least share of the frame that a vehicle fills'),
  clean: z.boolean().default(true).describe('Clean the mask first, as mog --clean does'),
  ...modelShape,
};

const params = z
  .object({
    line: z
      .tuple([coordinate, coordinate, coordinate, coordinate], LINE_FORM)
      .refine(([x1, y1, x2, y2]) => x1 !== x2 || y1 !== y2, LINE_FORM)
      .optional()
      .describe('The counting line, x1,y1,x2,y2 from 1; left to right across the middle'),
    iou: z.number().gt(0).max(1).default(0.2).describe('The least overlap that continues a track'),
    minHits: z.int().min(1).max(1000).default(3).describe('The detections that confirm a track'),
    maxAge: z.int().min(0).max(1000).default(5).describe('The frames that a track may go unseen'),
    ...maskShape,
    ...networkShape,
  })
  .superRefine(checkModel)
  .superRefine((given, context) => checkSource(given, maskShape, context));

export type VehicleParameters = z.output<typeof params>;

export const vehicles = defineVideoOperation({
  name: 'vehicles',
  summary: 'Tracks what moves before a fixed camera, and counts it across a line',
  output: rowsKind,
  params,
  files: { model: { kind: textKind }, names: { kind: textKind } },
  needs: ['morphology'],
  example: 'road.y4m -o tracks.csv --line 1,61,160,61 --preview counted.y4m',
  load: async () => (await import('../vehicles/run.ts')).countVehicles,
});
