import { z } from '@stripline/core/sdk';

/** Names, as an array or as text such as `CPG,46/0`. */
export const namesParameter = z
  .union([z.string(), z.array(z.string())])
  .transform((given) => (typeof given === 'string' ? given.split(',') : given))
  .transform((names) => names.map((name) => name.trim()).filter(Boolean));

/** `--cell`, as the stock ops have it. */
export const cellParameter = z
  .string()
  .optional()
  .describe("The top cell. Default: the file's own top, or the largest uncalled cell");

/** `--layer`, as the stock ops have it. */
export const layerParameter = z
  .string()
  .optional()
  .describe('The layer, such as 66/20 or CPG, if there are several');

export const layersParameter = namesParameter
  .optional()
  .describe('The layers to keep, as a,b. Default: all');

/** How an image becomes polygons. */
export const tracingParameters = {
  pixel: z.number().positive().default(0.01).describe('The side of a pixel, in µm'),
  origin: z
    .tuple([z.number(), z.number()], 'must be x,y')
    .default([0, 0])
    .describe("Where the image's lower left corner lies, as x,y in µm"),
  threshold: z.int().default(128).describe('Levels from this one up are inside'),
  invert: z.boolean().default(false).describe('Take the dark pixels as inside'),
  minArea: z.int().min(0).default(0).describe('Remove islands and holes of fewer pixels'),
  layer: z.string().min(1).default('1/0').describe("The layer for an image's shapes"),
};

export type Tracing = z.output<z.ZodObject<typeof tracingParameters>>;
