import type { Image } from '@stripline/core/sdk';

/** What a camera usually sees. It starts from a first frame, and learns from each that follows. */
export interface BackgroundModel {
  /** How many frames it works best on at once. */
  readonly batchLength: number;
  readonly stateBytes: number;
  /** The masks of the next frames. A failure leaves the model as it was. */
  apply(frames: readonly Image[]): Promise<Image[]>;
}
