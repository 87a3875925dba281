import type { Image, OperationContext, Size } from '@stripline/core/sdk';
import { moved, type Point } from '@stripline/plugin-images';
import { Dft, type Multiply } from '../algebra/dft.ts';
import { PrincipalAxes } from '../algebra/jacobi.ts';
import { blendInto, createMatrix, type Matrix, reshaped } from '../algebra/matrix.ts';
import { matrixProduct } from '../product/kernel.ts';
import type { Pose } from '../target/pose.ts';
import { FeatureSampler } from './features.ts';
import { FHOG_FEATURES } from './fhog.ts';
import { CorrelationFilter } from './filter.ts';
import type { DsstParameters } from './parameters.ts';

const FEATURES = FHOG_FEATURES + 1;
/** The wanted response is this much narrower than the target. */
const SHARPNESS = 16;

/**
 * Finds where the target has gone. Its features are compressed onto the template's principal axes.
 */
export class TranslationSearch {
  readonly #parameters: DsstParameters;
  readonly #context: OperationContext;
  readonly #sampler: FeatureSampler;
  readonly #filter: CorrelationFilter;
  readonly #axes = new PrincipalAxes(FEATURES);
  /** A row for each cell. */
  readonly #template: Matrix;
  #basis = createMatrix(0, 0);

  constructor(
    target: Size,
    parameters: DsstParameters,
    multiply: Multiply,
    context: OperationContext,
  ) {
    const { grid, cell, padding, components, lambda } = parameters;
    const size = { width: grid * cell, height: grid * cell };
    const spread = (Math.sqrt(target.width * target.height) * grid) / (SHARPNESS * (1 + padding));
    const sigma = { x: spread / target.width, y: spread / target.height };
    const dft = new Dft({ width: grid, height: grid }, size, multiply);
    this.#parameters = parameters;
    this.#context = context;
    this.#sampler = new FeatureSampler(
      { size, cell, withGrey: true, factors: [1 + padding] },
      context,
    );
    this.#filter = new CorrelationFilter({ dft, planes: components, sigma, lambda });
    this.#template = createMatrix(grid * grid, FEATURES);
  }

  async learn(frame: Image, pose: Pose, rate: number): Promise<void> {
    const [sample, template] = [await this.#sample(frame, pose), this.#template];
    blendInto(template.data, sample.data, rate);
    const product = { left: template, right: template, depth: template.rows, transposesLeft: true };
    const covariance = await this.#context.hostKernel(matrixProduct, product);
    this.#basis = this.#context.host('SVD', () =>
      this.#axes.of(covariance, this.#parameters.components),
    );
    await this.#filter.learn(await this.#compress(sample), rate);
  }

  async locate(frame: Image, pose: Pose): Promise<{ centre: Point; confidence: number }> {
    const { grid, cell, padding } = this.#parameters;
    const sample = await this.#compress(await this.#sample(frame, pose));
    const peak = await this.#filter.locate(await this.#compress(this.#template), sample);
    const step = (1 + padding) / (grid * cell);
    return {
      centre: moved(pose.centre, peak.x * step * pose.size.width, peak.y * step * pose.size.height),
      confidence: peak.height,
    };
  }

  async #sample(frame: Image, pose: Pose): Promise<Matrix> {
    return reshaped(await this.#sampler.sample(frame, pose), this.#template.rows);
  }

  #compress(features: Matrix): Promise<Matrix> {
    return this.#context.hostKernel(matrixProduct, {
      left: features,
      right: this.#basis,
      depth: FEATURES,
    });
  }
}
