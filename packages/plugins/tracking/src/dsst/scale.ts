import { type Image, type OperationContext, type Size, times } from '@stripline/core/sdk';
import { Dft, type Multiply } from '../algebra/dft.ts';
import { blendInto, createMatrix, type Matrix } from '../algebra/matrix.ts';
import { givensQr } from '../qr/kernel.ts';
import type { Pose } from '../target/pose.ts';
import { FeatureSampler } from './features.ts';
import { CorrelationFilter } from './filter.ts';
import type { DsstParameters } from './parameters.ts';

/**
 * 512 pixels, with cells of 4. As many pixels in larger cells would be too few to tell sizes apart.
 */
const PATCH_CELLS = 32;
const LEAST_CELLS = 2;
/** The wanted response is this much narrower than the span of the scales. */
const SHARPNESS = 16;

function patchSizeFor({ width, height }: Size, cell: number): Size {
  const shrink = Math.sqrt(PATCH_CELLS / (width * height));
  const inCells = (side: number): number => cell * Math.max(LEAST_CELLS, Math.floor(side * shrink));
  return { width: inCells(width), height: inCells(height) };
}

function halfOf({ rows, columns, data }: Matrix, half: number): Matrix {
  return {
    rows: rows / 2,
    columns,
    data: data.subarray((half * data.length) / 2, ((half + 1) * data.length) / 2),
  };
}

/**
 * Finds how the target has grown. QR compresses its features to one for each scale, with no loss.
 */
export class ScaleSearch {
  readonly #parameters: DsstParameters;
  readonly #context: OperationContext;
  readonly #sampler: FeatureSampler;
  readonly #filter: CorrelationFilter;
  /** The template's row for each scale, and then a sample's, so that one QR compresses both. */
  #pair: Matrix | undefined;

  constructor(
    target: Size,
    parameters: DsstParameters,
    multiply: Multiply,
    context: OperationContext,
  ) {
    const { scales, scaleStep, cell, lambda } = parameters;
    // The response is interpolated to about twice as many scales as are sampled.
    const steps = 2 * scales - 1;
    const factors = times(
      scales,
      (index) => scaleStep ** (((index - (scales - 1) / 2) * steps) / scales),
    );
    const dft = new Dft({ width: scales, height: 1 }, { width: steps, height: 1 }, multiply);
    this.#parameters = parameters;
    this.#context = context;
    this.#sampler = new FeatureSampler(
      { size: patchSizeFor(target, cell), cell, withGrey: false, factors },
      context,
    );
    this.#filter = new CorrelationFilter({
      dft,
      planes: scales,
      sigma: { x: scales / SHARPNESS, y: 1 },
      lambda,
    });
  }

  async learn(frame: Image, pose: Pose, rate: number): Promise<void> {
    const sample = await this.#sampler.sample(frame, pose);
    blendInto(halfOf(this.#pairFor(sample), 0).data, sample.data, rate);
    await this.#filter.learn(await this.#compress(sample), rate);
  }

  /** The factor by which the target has grown. */
  async locate(frame: Image, pose: Pose): Promise<number> {
    const sample = await this.#sampler.sample(frame, pose);
    const pair = this.#pairFor(sample);
    halfOf(pair, 1).data.set(sample.data);
    const compressed = await this.#compress(pair);
    const peak = await this.#filter.locate(halfOf(compressed, 0), halfOf(compressed, 1));
    return this.#parameters.scaleStep ** peak.x;
  }

  #pairFor({ rows, columns }: Matrix): Matrix {
    return (this.#pair ??= createMatrix(2 * rows, columns));
  }

  #compress(vectors: Matrix): Promise<Matrix> {
    return this.#context.hostKernel(givensQr, { vectors, rank: this.#parameters.scales });
  }
}
