import { inputError, type Size, type Source, z } from '@stripline/core/sdk';

/** What every image format takes. The names keep clear of those that operations use. */
export const imageOptions = z.object({
  maxPixels: z.int().min(1).default(500_000_000).describe('The largest image to read, in pixels'),
  page: z.int().min(1).optional().describe('The page of a TIFF to read, from 1'),
  transparency: z
    .enum(['drop', 'mask', 'flatten'])
    .default('drop')
    .describe('Drop alpha, read it as a mask in place of the image, or flatten onto --matte'),
  matte: z.int().min(0).max(0xffff).default(0).describe('The level to flatten alpha onto'),
  paletteIndices: z.boolean().default(false).describe('Read a palette image as its indices'),
  autoOrient: z.boolean().default(true).describe('Apply the EXIF or TIFF orientation'),
  applyIcc: z.boolean().default(false).describe('Convert to sRGB by the embedded ICC profile'),
  rescaleMaxval: z.boolean().default(false).describe('Stretch a Netpbm maxval to 255 or 65535'),
  invertInput: z.boolean().default(false).describe('Swap black and white on reading'),
});

export type ImageOptions = z.output<typeof imageOptions>;

/** As many as RGBA has. More count as further pixels, so that the limit bounds memory. */
const CHANNELS_PER_PIXEL = 4;

/** Call this with the size that a header claims, before allocating anything. */
export function checkSize(
  { name }: Source,
  { width, height, channels = 1 }: Size & { readonly channels?: number },
  { maxPixels }: Pick<ImageOptions, 'maxPixels'>,
): void {
  const weight = Math.max(1, channels / CHANNELS_PER_PIXEL);
  if (width * height * weight <= maxPixels) return;
  const depth = weight > 1 ? ` with ${channels} channels` : '';
  throw inputError(
    'image-too-large',
    `${name} is ${width}x${height}${depth}, over the limit of ${maxPixels} pixels.`,
    'If that size is right, raise the limit with --max-pixels.',
  );
}
