// A model made ready to run on pictures, in each of the precisions.

import { type Image, imageKind, type OperationContext, times } from '@stripline/core/sdk';
import { checkFrame } from '@stripline/plugin-images';
import { picturesKind } from '../kinds/pictures.ts';
import { calibrate, type Extent } from '../network/calibrate.ts';
import type { LayerFigures } from '../network/engine/figures.ts';
import { floatNetwork, integerNetwork } from '../network/kernel.ts';
import type { FloatNetwork } from '../network/network.ts';
import { quantise } from '../network/quantise.ts';
import type { DetectorOptions } from '../operations/detect.ts';
import type { HeadTensor } from './decode.ts';
import { stretch } from './stretch.ts';

export interface Heads {
  readonly tensors: readonly HeadTensor[];
  readonly layers?: readonly LayerFigures[];
}

/** The first step stretches the picture, and the second runs the network. */
export type Runner = (picture: Image) => () => Promise<Heads>;

const LEVELS = Float32Array.from(times(256, (level) => level / 255));

async function extentsOf(
  network: FloatNetwork,
  first: Image,
  folder: string | undefined,
  context: OperationContext,
): Promise<Extent[]> {
  async function* inputs(): AsyncGenerator<Float32Array> {
    const [shape] = network.topology.tensors;
    if (folder === undefined) return yield stretch(first, shape, LEVELS);
    for (const path of await context.read(folder, picturesKind)) {
      const picture = await context.read(path, imageKind);
      checkFrame(`detect --calibrate (${path})`, picture);
      yield stretch(picture, shape, LEVELS);
    }
  }
  const [, ...extents] = await calibrate(network, inputs(), context);
  return [{ least: 0, greatest: 1 }, ...extents];
}

export async function prepare(
  floats: FloatNetwork,
  first: Image,
  { precision, calibrate: folder, flexiblePrefetch = true, twoBuffers = true }: DetectorOptions,
  context: OperationContext,
): Promise<Runner> {
  const [shape] = floats.topology.tensors;
  if (precision === 'float') {
    return (picture) => {
      const inference = { network: floats, input: stretch(picture, shape, LEVELS) };
      return async () => ({
        tensors: (await context.hostKernel(floatNetwork, inference)).map((values) => ({ values })),
      });
    };
  }
  const extents =
    precision === 'int8' ? await extentsOf(floats, first, folder, context) : undefined;
  const { network, inputUnit, outputUnits, coarsened } = quantise(floats, {
    extents,
    keepsSums: true,
  });
  if (coarsened.length > 0) {
    context.warn(
      `So that sums fit 32 bits, weights have under 8 bits in layers ${coarsened.join(', ')}.`,
    );
  }
  const fixes = { flexiblePrefetch, twoBuffers };
  const levels = Int16Array.from(LEVELS, (level) => Math.round(level / inputUnit));
  return (picture) => {
    const input = stretch(picture, shape, levels);
    return async () => {
      const { tensors, layers } = await context.kernel(integerNetwork, { network, input, fixes });
      return {
        tensors: tensors.map((values, head) => ({ values, units: outputUnits[head] })),
        layers,
      };
    };
  };
}
