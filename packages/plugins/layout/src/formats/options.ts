// The flags of every layout format.

import { z } from '@stripline/core/sdk';
import { DEFAULT_CIRCLE_POINTS, DEFAULT_MAX_SHAPES } from '../model/layout.ts';

const layerMap = z
  .union([z.string(), z.record(z.string(), z.string())])
  .transform((given) =>
    typeof given === 'string'
      ? given.split(',').map((pair) => pair.split('=').map((name) => name.trim()))
      : Object.entries(given),
  )
  .refine(
    (pairs) => pairs.every((pair) => pair.length === 2 && pair.every(Boolean)),
    'must be pairs such as CPG=46/0,CMF=49/0',
  );

export const layoutOptions = z.object({
  layerMap: layerMap.optional().describe('Renames layers as they are read: CPG=46/0,CMF=49/0'),
  wireEnds: z
    .enum(['square', 'round', 'flush'])
    .default('square')
    .describe('The ends of CIF wires, where the file does not say'),
  circlePoints: z
    .int()
    .min(8)
    .max(4000)
    .default(DEFAULT_CIRCLE_POINTS)
    .describe('Vertices to a full circle'),
  maxShapes: z
    .int()
    .min(1)
    .default(DEFAULT_MAX_SHAPES)
    .describe('The most shapes that a layout may be flattened to'),
  maxVertices: z
    .int()
    .min(8)
    .max(8190)
    .default(4000)
    .describe('GDSII output: longer polygons are split'),
});

export type LayoutOptions = z.output<typeof layoutOptions>;
