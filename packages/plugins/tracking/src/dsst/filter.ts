// The discriminative correlation filter that both of DSST's searches use.

import { times } from '@stripline/core/sdk';
import type { Point } from '@stripline/plugin-images';
import { type Dft, wrapped } from '../algebra/dft.ts';
import { blendInto, type Matrix } from '../algebra/matrix.ts';
import { FEATURE_BITS } from './fhog.ts';

/** Its place is in steps of the fine grid, from no shift. */
export interface Peak extends Point {
  readonly height: number;
}

export interface FilterSettings {
  readonly dft: Dft;
  /** How many columns of a sample are features. */
  readonly planes: number;
  /** Of the wanted response, in samples. */
  readonly sigma: Point;
  readonly lambda: number;
}

/** The DFT of a Gaussian at the origin, which is real. */
function gaussianSpectrum(length: number, sigma: number): number[] {
  const levels = times(length, (at) => Math.exp(-0.5 * (wrapped(at, length) / sigma) ** 2));
  return times(length, (frequency) =>
    levels.reduce(
      (sum, level, at) => sum + level * Math.cos((2 * Math.PI * frequency * at) / length),
      0,
    ),
  );
}

/** The first of the highest, so that a flat response means no shift. */
function peakOf({ rows, columns, data }: Matrix, width: number): Peak {
  let best = 0;
  for (let start = 0; start < data.length; start += columns) {
    for (let at = start; at < start + width; at++) if (data[at] > data[best]) best = at;
  }
  return {
    x: wrapped(best % columns, width),
    y: wrapped(Math.floor(best / columns), rows),
    height: data[best],
  };
}

export class CorrelationFilter {
  readonly #settings: FilterSettings;
  readonly #label: readonly number[];
  /** The running energy of the samples at each frequency: the filter's denominator. */
  readonly #energy: Float32Array;

  constructor(settings: FilterSettings) {
    const { dft, sigma } = settings;
    const across = gaussianSpectrum(dft.size.width, sigma.x);
    this.#settings = settings;
    this.#label = gaussianSpectrum(dft.size.height, sigma.y).flatMap((down) =>
      across.map((level) => down * level),
    );
    this.#energy = new Float32Array(this.#label.length);
  }

  async learn(sample: Matrix, rate: number): Promise<void> {
    const { dft, planes } = this.#settings;
    const transform = await dft.forward(sample);
    blendInto(
      this.#energy,
      new Float32Array(dft.crossSpectrum(transform, transform, planes).real),
      rate,
    );
  }

  /** How far the sample has shifted from the template. Both are compressed alike. */
  async locate(template: Matrix, sample: Matrix): Promise<Peak> {
    const { dft, planes, lambda } = this.#settings;
    // The features are left in their integer units, which changes nothing but the scale of lambda.
    const floor = lambda * 4 ** FEATURE_BITS;
    const response = dft.crossSpectrum(
      await dft.forward(template),
      await dft.forward(sample),
      planes,
    );
    for (let at = 0; at < this.#energy.length; at++) {
      const gain = this.#label[at] / (this.#energy[at] + floor);
      response.real[at] *= gain;
      response.imaginary[at] *= gain;
    }
    return peakOf(await dft.inverse(response), dft.fineSize.width);
  }
}
