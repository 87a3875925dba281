// A small network that is trained on the clip itself: two layers with ReLU and dropout, and a
// softmax. Weights are Q0.15, activations Q7.8 and errors Q1.14. A step of training is eight matrix
// products on the `conv` engine. Errors travel transposed, so no matrix of weights ever is.

import { type OperationContext, times } from '@stripline/core/sdk';
import { scaledProduct, type WordMatrix } from '@stripline/plugin-cnn';
import type { Draws } from './draws.ts';
import { ACTIVATION_ONE, ERROR_ONE, softmax } from './softmax.ts';
import { columnsOf, columnSumsOf, descended, evenRowsOf, gated, transposed } from './words.ts';

export const WEIGHT_ONE = 2 ** 15;
/** Dropout keeps half the neurons, and doubles them. */
const KEPT_GAIN = 2;
const MASK_PERIOD = 30;
/** The last layer starts small, so that the first steps are not spent undoing chance. */
const LAST_LAYER_GAIN = 0.1;

/** The bias is in the units of the sums. */
export interface Layer {
  readonly weights: WordMatrix;
  readonly bias: Int32Array;
}

/** A row for each sample, and its class. */
export interface Batch {
  readonly samples: WordMatrix;
  readonly labels: readonly number[];
}

/** Weights of the variance that keeps a signal's size (He et al., "Delving Deep into Rectifiers"). */
function randomLayer(rows: number, columns: number, gain: number, draws: Draws): Layer {
  const reach = gain * Math.min(Math.sqrt(6 / columns), 1) * WEIGHT_ONE;
  const data = new Int16Array(rows * columns).map(() => draws.within(reach));
  return { weights: { rows, columns, data }, bias: new Int32Array(rows) };
}

export class Head {
  layers: readonly Layer[];
  readonly #draws: Draws;
  readonly #context: OperationContext;
  /** By step and layer. */
  readonly #masks: Uint8Array[][] = times(MASK_PERIOD, () => []);
  #steps = 0;

  /** `sizes` are those of the input and of each layer. */
  constructor(sizes: readonly number[], draws: Draws, context: OperationContext) {
    this.layers = sizes
      .slice(1)
      .map((size, layer, { length }) =>
        randomLayer(size, sizes[layer], layer === length - 1 ? LAST_LAYER_GAIN : 1, draws),
      );
    this.#draws = draws;
    this.#context = context;
  }

  /** Each sample's score for each class, before the softmax. */
  async score(samples: WordMatrix): Promise<number[][]> {
    let values = transposed(evenRowsOf(samples));
    for (const layer of this.layers.keys()) values = await this.#forward(layer, values);
    return columnsOf(values).slice(0, samples.rows);
  }

  /** One step of gradient descent on the mean cross-entropy. */
  async train({ samples, labels }: Batch, rate: number): Promise<void> {
    const inputs = [samples];
    let values = await this.#forward(0, transposed(samples));
    for (let layer = 1; layer < this.layers.length; layer++) {
      const kept = gated(values, this.maskOf(layer, values.data.length), KEPT_GAIN);
      inputs.push(transposed(kept));
      values = await this.#forward(layer, kept);
    }
    const misses = columnsOf(values).flatMap((scores, sample) =>
      softmax(scores).map((chance, label) => chance - (label === labels[sample] ? ERROR_ONE : 0)),
    );
    let errors: WordMatrix = {
      rows: samples.rows,
      columns: values.rows,
      data: Int16Array.from(misses),
    };
    const updated: Layer[] = [];
    for (let layer = this.layers.length - 1; layer >= 0; layer--) {
      updated[layer] = await this.#descend(
        this.layers[layer],
        inputs[layer],
        errors,
        rate / samples.rows,
      );
      if (layer === 0) break;
      const back = await scaledProduct(
        errors,
        this.layers[layer].weights,
        { scale: KEPT_GAIN / WEIGHT_ONE },
        this.#context,
      );
      errors = gated(back, inputs[layer].data, 1);
    }
    this.layers = updated;
    this.#steps++;
  }

  /** Which inputs of a layer the next step keeps: a row for each neuron, a column for each sample. */
  maskOf(layer: number, length: number): Uint8Array {
    const masks = this.#masks[this.#steps % MASK_PERIOD];
    if (masks[layer]?.length !== length) {
      masks[layer] = new Uint8Array(length).map(() =>
        KEPT_GAIN * this.#draws.fraction() < 1 ? 1 : 0,
      );
    }
    return masks[layer];
  }

  #forward(layer: number, values: WordMatrix): Promise<WordMatrix> {
    const { weights, bias } = this.layers[layer];
    const rescaling = { scale: 1 / WEIGHT_ONE, bias, rectifies: layer < this.layers.length - 1 };
    return scaledProduct(weights, values, rescaling, this.#context);
  }

  async #descend(
    { weights, bias }: Layer,
    inputs: WordMatrix,
    errors: WordMatrix,
    rate: number,
  ): Promise<Layer> {
    const byNeuron = transposed(errors);
    const scale = (rate * WEIGHT_ONE) / (ERROR_ONE * ACTIVATION_ONE);
    const step = await scaledProduct(byNeuron, inputs, { scale }, this.#context);
    const sums = columnSumsOf(errors);
    return {
      weights: descended(weights, step),
      bias: bias.map(
        (value, neuron) => value - Math.round(sums[neuron] * scale * ACTIVATION_ONE ** 2),
      ),
    };
  }
}
