import {
  type ClipMeter,
  createImage,
  defineGraph,
  type Frames,
  type Image,
  type OperationContext,
} from '@stripline/core/sdk';
import { adaptiveModel } from '../adaptive/model.ts';
import { mixtureModel } from '../mixture/model.ts';
import type { ModelParameters } from '../operations/parameters.ts';
import type { BackgroundModel } from './model.ts';

export type SegmentParameters = ModelParameters & { readonly clean: boolean };

export interface Segmented {
  readonly frame: Image;
  readonly mask: Image;
}

/** A median takes out specks, and a closing fills the holes. */
const cleaning = defineGraph({
  name: 'mog: clean',
  build: ([mask]) =>
    mask.windowMedian(3, 3, { border: 'replicate' }).windowMax(5, 5).windowMin(5, 5).saturate('u8'),
});

/** Takes one clip through a background model. */
export class Segmenter {
  #model: BackgroundModel | undefined;
  readonly #parameters: SegmentParameters;
  readonly #context: OperationContext;
  readonly #meter: ClipMeter;

  constructor(parameters: SegmentParameters, context: OperationContext, meter: ClipMeter) {
    this.#parameters = parameters;
    this.#context = context;
    this.#meter = meter;
  }

  get stateBytes(): number {
    return this.#model?.stateBytes ?? 0;
  }

  async *masksOf(clip: Frames): AsyncGenerator<Segmented> {
    const batch: Image[] = [];
    for await (const frame of clip) {
      if (!this.#model) yield await this.#start(frame);
      else if (batch.push(frame) === this.#model.batchLength) {
        yield* await this.#apply(this.#model, batch.splice(0));
      }
    }
    if (this.#model && batch.length > 0) yield* await this.#apply(this.#model, batch);
    this.#warnOfLateChanges();
  }

  #warnOfLateChanges(): void {
    const last = this.#meter.figures.frames;
    for (const { frame } of this.#parameters.changes ?? []) {
      if (frame > last) {
        this.#context.warn(`--changes names frame ${frame}, and the clip ends at frame ${last}.`);
      }
    }
  }

  async #start(frame: Image): Promise<Segmented> {
    const parameters = this.#parameters;
    this.#model = parameters.adaptive
      ? await adaptiveModel(frame, parameters.history, this.#context)
      : mixtureModel(frame, parameters, this.#context);
    this.#meter.count(frame);
    return { frame, mask: createImage({ ...frame, channels: 1 }) };
  }

  #apply(model: BackgroundModel, frames: readonly Image[]): Promise<Segmented[]> {
    return this.#meter.time(frames, async () => {
      const segmented: Segmented[] = [];
      for (const [index, raw] of (await model.apply(frames)).entries()) {
        const mask = this.#parameters.clean
          ? (await this.#context.graph(cleaning, [raw], undefined)).images.output
          : raw;
        segmented.push({ frame: frames[index], mask });
      }
      return segmented;
    });
  }
}
