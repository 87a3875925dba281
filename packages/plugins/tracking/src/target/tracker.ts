import type { Image } from '@stripline/core/sdk';
import type { Box } from '@stripline/plugin-images';

export interface Sighting {
  /** From 1, as in OTB. */
  readonly box: Box;
  readonly confidence: number;
}

/** What a method of `track` gives, once it has seen the first frame and its box. */
export interface Tracker {
  /** Finds the target in the next frame, and learns from it. */
  follow(frame: Image): Promise<Sighting>;
}
