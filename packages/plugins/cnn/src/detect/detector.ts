import type { Figures, Image, OperationContext } from '@stripline/core/sdk';
import { checkFrame } from '@stripline/plugin-images';
import { type Design, parseCfg } from '../darknet/cfg.ts';
import { loadWeights } from '../darknet/weights.ts';
import type { Detection } from '../kinds/detections.ts';
import { weightsKind } from '../kinds/weights.ts';
import { type LayerFigures, totalOf } from '../network/engine/figures.ts';
import type { FloatNetwork } from '../network/network.ts';
import { macsOf } from '../network/topology.ts';
import type { DetectorOptions } from '../operations/detect.ts';
import { candidatesOf, suppress } from './decode.ts';
import { labelsOf } from './labels.ts';
import { prepare, type Runner } from './precisions.ts';

/** One model, over the pictures of one job. */
export class Detector {
  /** One for each class. */
  readonly labels: readonly string[];
  readonly #design: Design;
  readonly #network: FloatNetwork;
  readonly #parameters: DetectorOptions;
  readonly #context: OperationContext;
  #runner: Runner | undefined;
  #layers: readonly LayerFigures[] | undefined;
  #pictures = 0;
  #inferenceMs = 0;

  private constructor(
    design: Design,
    network: FloatNetwork,
    parameters: DetectorOptions,
    context: OperationContext,
  ) {
    this.#design = design;
    this.#network = network;
    this.#parameters = parameters;
    this.#context = context;
    this.labels = labelsOf(design, parameters.names);
  }

  static async open(parameters: DetectorOptions, context: OperationContext): Promise<Detector> {
    const design = parseCfg(parameters.model, parameters.size);
    const network = loadWeights(design, await context.read(parameters.weights, weightsKind));
    return new Detector(design, network, parameters, context);
  }

  /** The time is a mean, which leaves out the first picture if there are others. */
  get figures(): Figures {
    return {
      precision: this.#parameters.precision,
      macs: macsOf(this.#design.topology),
      inferenceMs: Number((this.#inferenceMs / Math.max(1, this.#pictures - 1)).toPrecision(4)),
      ...(this.#layers && { ...totalOf(this.#layers), layers: this.#layers }),
    };
  }

  /** By falling score. Unless told otherwise, the first picture sets the 8-bit ranges. */
  async detect(picture: Image): Promise<Detection[]> {
    checkFrame('detect', picture);
    this.#runner ??= await prepare(this.#network, picture, this.#parameters, this.#context);
    const infer = this.#runner(picture);
    const started = performance.now();
    const { tensors, layers } = await infer();
    if (++this.#pictures === 2) this.#inferenceMs = 0;
    this.#inferenceMs += performance.now() - started;
    this.#layers = layers ?? this.#layers;
    const { threshold, nms } = this.#parameters;
    const kept = this.#context.host('detect: boxes', () =>
      suppress(candidatesOf(this.#design, tensors, picture, threshold), nms),
    );
    return kept.map(({ classId, score, x, y, width, height }) => ({
      classId,
      label: this.labels[classId],
      score,
      box: [x, y, width, height],
    }));
  }
}
