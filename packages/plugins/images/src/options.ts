import { inputError, type Size, type Source, z } from '@stripline/core/sdk';

/** What every image format takes. */
export const imageOptions = z.object({
  maxPixels: z.int().min(1).default(500_000_000).describe('The largest image to read, in pixels'),
});

export type ImageOptions = z.output<typeof imageOptions>;

/** Call this with the size that a header claims, before allocating anything. */
export function checkSize(
  { name }: Source,
  { width, height }: Size,
  { maxPixels }: ImageOptions,
): void {
  if (width * height <= maxPixels) return;
  throw inputError(
    'image-too-large',
    `${name} is ${width}x${height}, over the limit of ${maxPixels} pixels.`,
    'If that size is right, raise the limit with --max-pixels.',
  );
}
