import { type Matrix, matrixParameter, z } from '@stripline/core/sdk';
import { findShapeFault, LONGEST_SIDE, SHAPE_FORMS } from '../elements/shapes.ts';

const MOST_ITERATIONS = 100;
const GREATEST_HEIGHT = 65535;
/** A lone number is no matrix: `--se 3` would quietly be one pixel. */
const MATRIX_TEXT = /^[-\d\s]+[,;]/;

export const gridParameter = matrixParameter.refine(
  (rows) => Math.max(rows.length, rows[0].length) <= LONGEST_SIDE,
  { message: `must be at most ${LONGEST_SIDE}x${LONGEST_SIDE}`, abort: true },
);

const maskParameter = gridParameter.refine(
  (rows) => rows.some((row) => row.some((entry) => entry !== 0)),
  'must have a pixel that is not 0',
);

/** A named shape stays text, which makes a far shorter cache key than its mask. */
const elementParameter = z
  .union([z.string(), z.array(z.array(z.number()))])
  .default('rect:3x3')
  .transform((given, context): string | Matrix => {
    const isNamed = typeof given === 'string' && !MATRIX_TEXT.test(given);
    const mask = isNamed ? undefined : maskParameter.safeParse(given);
    const fault = isNamed ? findShapeFault(given) : mask?.error?.issues[0].message;
    if (fault) context.addIssue({ code: 'custom', message: fault });
    return mask?.data ?? given;
  });

export const elementParameters = z.object({
  se: elementParameter.describe(
    `The structuring element: ${SHAPE_FORMS}, a matrix such as "0,1;1,1", or an image's non-zero pixels`,
  ),
  iterations: z
    .int()
    .min(1)
    .max(MOST_ITERATIONS)
    .default(1)
    .describe('How many times each erosion and each dilation is done'),
  reflect: z
    .boolean()
    .default(false)
    .describe('Dilates by the mirrored element, for true openings and closings'),
  heights: gridParameter
    .refine(
      (rows) => rows.every((row) => row.every((height) => Math.abs(height) <= GREATEST_HEIGHT)),
      `must be from -${GREATEST_HEIGHT} to ${GREATEST_HEIGHT}`,
    )
    .optional()
    .describe(
      "Makes the element non-flat: a matrix or .npy file of integers on the element's grid",
    ),
});

export type ElementParameters = z.output<typeof elementParameters>;

export const connectivityParameter = z
  .literal([4, 8])
  .default(8)
  .describe('Pixels touch at their sides (4), or at their corners too (8)');
