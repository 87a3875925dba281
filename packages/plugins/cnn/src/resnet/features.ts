import { type Image, type OperationContext, remember, type Size, times } from '@stripline/core/sdk';
import { weightsKind } from '../kinds/weights.ts';
import { calibrate } from '../network/calibrate.ts';
import { integerNetwork } from '../network/kernel.ts';
import type { IntegerNetwork } from '../network/network.ts';
import { quantise } from '../network/quantise.ts';
import { areaOf, type Shape } from '../network/topology.ts';
import { fetchModel } from './hub.ts';
import { layOut, readCoefficients } from './resnet.ts';
import { Safetensors } from './safetensors.ts';

/** A picture's features, a channel after a channel. Cell (i, j) is centred on pixel (16i, 16j). */
export interface Features extends Shape {
  /** From 0 to 255. */
  readonly data: Int16Array;
  /** What a step of `data` stands for. */
  readonly unit: number;
}

/** Gives the features of an 8-bit grey or RGB picture of any size. */
export type FeatureExtractor = (picture: Image) => Promise<Features>;

const DEFAULT_MODEL = 'timm/resnet18.a1_in1k';
/** Of ImageNet's red, green and blue. */
const MEANS = [0.485, 0.456, 0.406];
const DEVIATIONS = [0.229, 0.224, 0.225];

const LEVELS = MEANS.map((mean, channel) =>
  Float32Array.from(times(256, (level) => (level / 255 - mean) / DEVIATIONS[channel])),
);
const INPUT_EXTENT = {
  least: Math.min(...LEVELS.map((levels) => levels[0])),
  greatest: Math.max(...LEVELS.map((levels) => levels[255])),
};

function fillPlanes<Data extends Int16Array | Float32Array>(
  planes: Data,
  picture: Image,
  levels: readonly Data[],
): Data {
  const { channels, data } = picture;
  const area = areaOf(picture);
  levels.forEach((table, plane) => {
    for (let pixel = 0, from = plane % channels; pixel < area; pixel++, from += channels) {
      planes[plane * area + pixel] = table[data[from]];
    }
  });
  return planes;
}

export function floatInputOf(picture: Image): Float32Array {
  return fillPlanes(new Float32Array(3 * areaOf(picture)), picture, LEVELS);
}

export async function openExtractor(
  weights: string | undefined,
  sample: Image,
  context: OperationContext,
): Promise<FeatureExtractor> {
  const file =
    weights === undefined
      ? await fetchModel(DEFAULT_MODEL, context)
      : new Safetensors(await context.read(weights, weightsKind));
  const layout = layOut({ width: sample.width, height: sample.height });
  const floats = { topology: layout.topology, coefficients: readCoefficients(layout, file) };
  const [, ...extents] = await calibrate(floats, [floatInputOf(sample)], context);
  const model = quantise(floats, { extents: [INPUT_EXTENT, ...extents], keepsSums: false });
  const { low } = model.network.formats[0];
  const levels = LEVELS.map((table) =>
    Int16Array.from(table, (value) =>
      Math.min(Math.max(Math.round(value / model.inputUnit), low), low + 255),
    ),
  );
  const networks = new Map<string, IntegerNetwork>();
  const networkFor = ({ width, height }: Size): IntegerNetwork =>
    remember(networks, `${width}x${height}`, () => ({
      ...model.network,
      topology: layOut({ width, height }).topology,
    }));
  return async (picture) => {
    const network = networkFor(picture);
    const input = fillPlanes(new Int16Array(3 * areaOf(picture)), picture, levels);
    const { tensors } = await context.kernel(integerNetwork, { network, input });
    const shape = network.topology.tensors[network.topology.outputs[0]];
    return { ...shape, data: tensors[0] as Int16Array, unit: model.outputUnits[0][0] };
  };
}
