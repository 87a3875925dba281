import type { Image } from '@stripline/core/sdk';

export interface Differences {
  /** Pixels, in all the images. */
  readonly count: number;
  readonly largest: number;
  readonly first?: {
    readonly image: number;
    readonly x: number;
    readonly y: number;
    readonly actual: number;
    readonly expected: number;
  };
}

/** The images are alike in size and channels, though perhaps not in type. */
export function differencesOf(actual: readonly Image[], expected: readonly Image[]): Differences {
  let [count, largest] = [0, 0];
  let first: Differences['first'];
  expected.forEach(({ width, channels, data }, image) => {
    let lastPixel = -1;
    for (let at = 0; at < data.length; at++) {
      const sample = actual[image].data[at];
      if (sample === data[at]) continue;
      const pixel = Math.floor(at / channels);
      if (pixel !== lastPixel) count++;
      lastPixel = pixel;
      largest = Math.max(largest, Math.abs(sample - data[at]));
      first ??= {
        image,
        x: pixel % width,
        y: Math.floor(pixel / width),
        actual: sample,
        expected: data[at],
      };
    }
  });
  return { count, largest, first };
}
