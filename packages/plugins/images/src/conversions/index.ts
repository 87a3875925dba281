import type { Image, Source } from '@stripline/core/sdk';
import type { ImageOptions } from '../formats/options.ts';
import { resolveAlpha } from './alpha.ts';
import type { Decoded } from './decoded.ts';
import { invert, rescale } from './levels.ts';
import { orient } from './orientation.ts';

/** The steps from a file's samples to an image, in one order for every format. */
export function convert(decoded: Decoded, source: Source, options: ImageOptions): Image {
  let image = resolveAlpha(decoded, source, options);
  if (options.autoOrient) image = orient(image, decoded.orientation ?? 1, source);
  if (options.rescaleMaxval) image = rescale(image, source);
  if (options.invertInput) invert(image, source);
  return image;
}
