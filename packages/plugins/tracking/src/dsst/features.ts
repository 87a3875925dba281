import type { Image, OperationContext, Size } from '@stripline/core/sdk';
import { createMatrix, type Matrix, padded } from '../algebra/matrix.ts';
import { patch } from '../patch/kernel.ts';
import { windowAbout } from '../patch/sampling.ts';
import type { Pose } from '../target/pose.ts';
import { fhog } from './fhog.ts';

export interface SamplerSettings {
  /** Of each patch, in pixels. */
  readonly size: Size;
  readonly cell: number;
  readonly withGrey: boolean;
  /** Each window's size, in sizes of the target. */
  readonly factors: readonly number[];
}

/** Gathers the cells of each patch, which lie side by side, into a row of floats, unscaled. */
function rowsOf({ width, height, channels, data }: Image, patches: number): Matrix {
  const run = (width / patches) * channels;
  const rows = createMatrix(patches, padded(run * height));
  for (let piece = 0; piece < height * patches; piece++) {
    const start = (piece % patches) * rows.columns + Math.floor(piece / patches) * run;
    rows.data.set(data.subarray(piece * run, (piece + 1) * run), start);
  }
  return rows;
}

/** Samples windows about a target, and gives a row of features for each. */
export class FeatureSampler {
  readonly #settings: SamplerSettings;
  readonly #context: OperationContext;
  /** A target that has not moved is sampled twice in the same place. */
  #last: { frame: Image; pose: string; rows: Matrix } | undefined;

  constructor(settings: SamplerSettings, context: OperationContext) {
    this.#settings = settings;
    this.#context = context;
  }

  async sample(frame: Image, { centre, size: target }: Pose): Promise<Matrix> {
    const pose = [centre.x, centre.y, target.width, target.height].join();
    if (this.#last?.frame === frame && this.#last.pose === pose) return this.#last.rows;
    const { size, cell, withGrey, factors } = this.#settings;
    const windows = factors.map((factor) =>
      windowAbout(centre, { width: factor * target.width, height: factor * target.height }, size),
    );
    const patches = await this.#context.kernel(patch, { frame, size, windows });
    const { images } = await this.#context.graph(fhog, [patches], {
      cell,
      patches: windows.length,
      withGrey,
    });
    this.#last = { frame, pose, rows: rowsOf(images.output, windows.length) };
    return this.#last.rows;
  }
}
