// From a frame to a feature map. A crop is scaled so that the pose is 64 pixels a side, or four cells.

import { createImage, type Image, type OperationContext, times } from '@stripline/core/sdk';
import { type FeatureExtractor, type Features, openResNet } from '@stripline/plugin-cnn';
import { tapsOf, windowAbout } from '../patch/sampling.ts';
import type { Pose } from '../target/pose.ts';
import { CHANNELS, type FeatureMap, TARGET_CELLS } from './maps.ts';
import { ACTIVATION_ONE } from './softmax.ts';

const CELL_PIXELS = 16;

/** The cells that a crop has along a side, and how many at its middle are kept. */
export interface Extent {
  readonly cells: number;
  readonly kept: number;
}

export const COARSE: Extent = { cells: 17, kept: 15 };
export const FINE: Extent = { cells: 9, kept: 5 };

/** The root mean square that features are brought to, once each channel's mean is taken off. */
const FEATURE_SIZE = 0.5;

/** It samples as the `patch` kernel does, which takes only grey. */
function cropOf(frame: Image, { centre, size }: Pose, { cells }: Extent): Image {
  const { channels, data } = frame;
  const side = (cells - 1) * CELL_PIXELS + 1;
  const crop = createImage({ width: side, height: side, channels, type: 'u8' });
  const growth = side / (TARGET_CELLS * CELL_PIXELS);
  const window = windowAbout(
    centre,
    { width: growth * size.width, height: growth * size.height },
    crop,
  );
  const columns = tapsOf(window.x, side, frame.width);
  const [lefts, rights, weights] = times(3, (part) => Int32Array.from(columns, (tap) => tap[part]));
  let at = 0;
  for (const [top, bottom, down] of tapsOf(window.y, side, frame.height)) {
    for (let x = 0; x < side; x++) {
      const across = weights[x];
      const step = (rights[x] - lefts[x]) * channels;
      let above = (top * frame.width + lefts[x]) * channels;
      let below = (bottom * frame.width + lefts[x]) * channels;
      for (let channel = 0; channel < channels; channel++, above++, below++) {
        const upper = data[above] * (256 - across) + data[above + step] * across;
        const lower = data[below] * (256 - across) + data[below + step] * across;
        crop.data[at++] = (upper * (256 - down) + lower * down + 0x8000) >> 16;
      }
    }
  }
  return crop;
}

/** Makes maps. The first frame sets the network's ranges, and the features' means and size. */
export class Mapper {
  readonly #extract: FeatureExtractor;
  readonly #means: readonly number[];
  readonly #gain: number;

  private constructor(extract: FeatureExtractor, { width, height, data }: Features) {
    const area = width * height;
    const meanOf = (channel: number): number =>
      data.subarray(channel * area, (channel + 1) * area).reduce((a, b) => a + b, 0) / area;
    const means = times(CHANNELS, meanOf);
    const squares = data.reduce(
      (sum, value, at) => sum + (value - means[Math.floor(at / area)]) ** 2,
      0,
    );
    this.#extract = extract;
    this.#means = means;
    // A blank frame has no spread, and must not make the gain boundless.
    this.#gain = (FEATURE_SIZE * ACTIVATION_ONE) / Math.max(Math.sqrt(squares / data.length), 2);
  }

  static async open(
    first: Image,
    pose: Pose,
    weights: string | undefined,
    context: OperationContext,
  ): Promise<Mapper> {
    const crop = cropOf(first, pose, COARSE);
    const extract = await openResNet(weights, crop, context);
    return new Mapper(extract, await extract(crop));
  }

  async map(frame: Image, pose: Pose, extent: Extent): Promise<FeatureMap> {
    const features = await this.#extract(cropOf(frame, pose, extent));
    return { pose, side: extent.kept, data: this.#normalised(features.data, extent) };
  }

  #normalised(features: Int16Array, { cells, kept: side }: Extent): Int16Array {
    const rim = (cells - side) / 2;
    const gain = this.#gain;
    const data = new Int16Array(side * side * CHANNELS);
    this.#means.forEach((mean, channel) => {
      for (let y = 0, at = channel; y < side; y++) {
        const first = (channel * cells + rim + y) * cells + rim;
        for (let x = 0; x < side; x++, at += CHANNELS) {
          data[at] = Math.floor((features[first + x] - mean) * gain + 0.5);
        }
      }
    });
    return data;
  }
}
