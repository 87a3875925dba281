// A network on the processor. Its workspace and calls are worked out once, and kept with it.

import { type Processor, remember } from '@stripline/core/sdk';
import {
  type FloatNetwork,
  highOf,
  type Inference,
  type IntegerNetwork,
  type IntegerTensor,
} from '../network.ts';
import { createTensor } from '../reference.ts';
import { type Channels, type Layer, type Topology, volumeOf } from '../topology.ts';
import { FLOATS, INTEGERS, WHOLE_SUMS } from './arithmetic.ts';
import { type Call, callsFor, type Site } from './calls.ts';
import type { Block } from './grid.ts';
import {
  type AnyCoefficients,
  copyCells,
  packCoefficients,
  type Packed,
  type Samples,
} from './packing.ts';
import { moveWords } from './words.ts';
import { planWorkspace, type Workspace } from './workspace.ts';

interface Compiled {
  readonly workspace: Workspace;
  readonly steps: readonly Call[];
}

type Network = FloatNetwork | IntegerNetwork;

const compiled = new WeakMap<Network, Compiled>();
const packings = new WeakMap<AnyCoefficients, Packed>();

function arithmeticOf(network: Network, tensor: number): Pick<Site, 'arithmetic' | 'limits'> {
  const unlimited = { low: 0, high: 0 };
  if (!('formats' in network)) return { arithmetic: FLOATS, limits: unlimited };
  const format = network.formats[tensor];
  if (format.bits === 32) return { arithmetic: WHOLE_SUMS, limits: unlimited };
  return { arithmetic: INTEGERS, limits: { low: format.low, high: highOf(format) } };
}

function stepsThrough(site: Site, [source, target]: readonly [Block, Block]): Call[] {
  const { reads, writes } = site.layer;
  const whole = { first: 0, count: reads.count };
  const layer: Layer = { ...site.layer, reads: whole, writes: whole };
  return [
    moveWords('gather', site.sources[0], reads, site.copies),
    moveWords('spread', source, whole, site.copies),
    ...callsFor({ ...site, layer, sources: [source], target }),
    moveWords('gather', target, whole, site.copies),
    moveWords('spread', site.target, writes, site.copies),
  ];
}

function compile(network: Network): Compiled {
  const { topology } = network;
  const packs = topology.tensors.map(
    (_, tensor) => arithmeticOf(network, tensor).arithmetic.packsOut,
  );
  const workspace = planWorkspace(topology, packs);
  const { blocks, stations, copies } = workspace;
  const steps = topology.layers.flatMap((layer, position) => {
    const coefficients: AnyCoefficients = network.coefficients[position];
    const { gathering, detour } = stations[position];
    const site: Site = {
      ...arithmeticOf(network, layer.target),
      layer,
      sources: layer.sources.map((source) => blocks[source]),
      target: blocks[layer.target],
      packed: remember(packings, coefficients, () => packCoefficients(layer, coefficients)),
      gathering,
      copies,
    };
    return detour ? stepsThrough(site, detour) : callsFor(site);
  });
  return { workspace, steps };
}

function channelsOf({ tensors }: Topology, tensor: number): Channels {
  return { first: 0, count: tensors[tensor].channels };
}

function infer<Data extends Samples>(
  { network, input }: Inference<Network, Samples>,
  processor: Processor,
  create: (tensor: number, length: number) => Data,
): Promise<Data[]> {
  const { topology } = network;
  const { workspace, steps } = remember(compiled, network, () => compile(network));
  const { bytes, blocks, copies } = workspace;
  return processor.borrow([bytes], async (outputs) => {
    const [memory] = outputs;
    const words = new Int16Array(memory.buffer, memory.byteOffset, bytes / 2).subarray(2 * copies);
    const run = (call: Call): Promise<void> => processor.vector(call.build, { ...call, outputs });
    const read = async (tensor: number): Promise<Data> => {
      const data = create(tensor, volumeOf(topology.tensors[tensor]));
      if (data instanceof Int16Array) {
        await run(moveWords('gather', blocks[tensor], channelsOf(topology, tensor), copies));
        data.set(words.subarray(0, data.length));
      } else copyCells('out', memory, blocks[tensor], data);
      return data;
    };

    if (input instanceof Int16Array) {
      words.set(input);
      await run(moveWords('spread', blocks[0], channelsOf(topology, 0), copies));
    } else copyCells('in', memory, blocks[0], input);
    for (const step of steps) await run(step);
    const tensors: Data[] = [];
    for (const tensor of topology.outputs) tensors.push(await read(tensor));
    return tensors;
  });
}

export function integersOnCpu(
  inference: Inference<IntegerNetwork, Int16Array>,
  processor: Processor,
): Promise<IntegerTensor[]> {
  const { formats } = inference.network;
  return infer(inference, processor, (tensor, length) =>
    createTensor(formats[tensor].bits, length),
  );
}

export function floatsOnCpu(
  inference: Inference<FloatNetwork, Float32Array>,
  processor: Processor,
): Promise<Float32Array[]> {
  return infer(inference, processor, (_, length) => new Float32Array(length));
}
