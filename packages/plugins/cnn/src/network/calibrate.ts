import type { OperationContext } from '@stripline/core/sdk';
import { floatNetwork } from './kernel.ts';
import type { FloatNetwork } from './network.ts';

/** The least and greatest value of a tensor, zero included. */
export interface Extent {
  least: number;
  greatest: number;
}

/** Runs the network in floats on each input, and gives the extent of every tensor. */
export async function calibrate(
  network: FloatNetwork,
  inputs: AsyncIterable<Float32Array> | Iterable<Float32Array>,
  context: OperationContext,
): Promise<Extent[]> {
  const outputs = [...network.topology.tensors.keys()];
  const open = { ...network, topology: { ...network.topology, outputs } };
  const extents = outputs.map(() => ({ least: 0, greatest: 0 }));
  for await (const input of inputs) {
    const tensors = await context.hostKernel(floatNetwork, { network: open, input });
    tensors.forEach((values, tensor) => widen(extents[tensor], values));
  }
  return extents;
}

function widen(extent: Extent, values: Float32Array): void {
  let { least, greatest } = extent;
  for (let at = 0; at < values.length; at++) {
    if (values[at] < least) least = values[at];
    if (values[at] > greatest) greatest = values[at];
  }
  Object.assign(extent, { least, greatest });
}
