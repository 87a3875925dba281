import { type Frames, type Source, z } from '@stripline/core/sdk';
import { imageOptions } from '../options.ts';

export const videoOptions = imageOptions.pick({ maxPixels: true }).extend({
  rgb: z.boolean().default(false).describe('Read a YUV video as RGB, in place of its Y as stored'),
  frameRate: z
    .number()
    .min(0.001)
    .max(1_000_000)
    .optional()
    .describe("Frames a second of a video that is written; by default the input's, or 25"),
});

export type VideoOptions = z.output<typeof videoOptions>;
export type Rate = NonNullable<Frames['rate']>;

export function rateFor({ rate }: Frames, { frameRate }: VideoOptions): Rate {
  if (frameRate === undefined) return rate ?? [25, 1];
  return Number.isInteger(frameRate) ? [frameRate, 1] : [Math.round(1000 * frameRate), 1000];
}

/** Reads a rate such as `30000:1001` or `25/1`. Files give zeros for one that is not known. */
export function parseRate(text = ''): Rate | undefined {
  const [frames, seconds] = text.split(/[:/]/).map(Number);
  return frames > 0 && seconds > 0 ? [frames, seconds] : undefined;
}

export function warnOfLuma(source: Source): void {
  source.warn(`${source.name} was read as its Y plane. --rgb reads its colours.`);
}

export function warnOfNarrowing(source: Source): void {
  source.warn(`${source.name} has colour of over 8 bits, read as 8. A folder of PNGs keeps 16.`);
}
