import { isDeepStrictEqual } from 'node:util';
import { defineKernel } from '@stripline/core/sdk';
import type { LayerFigures } from './engine/figures.ts';
import type { Fixes } from './engine/schedule.ts';
import type { FloatNetwork, Inference, IntegerNetwork, IntegerTensor } from './network.ts';
import { referenceFloats, referenceIntegers } from './reference.ts';
import { macsOf } from './topology.ts';

export interface IntegerInference extends Inference<IntegerNetwork, Int16Array> {
  /** They change a board's clocks, and never a result. */
  readonly fixes?: Fixes;
}

/** What an integer network gives. */
export interface Inferred {
  /** One for each of the topology's outputs. */
  readonly tensors: readonly IntegerTensor[];
  /** How the engine took each layer, if it ran on a board. */
  readonly layers?: readonly LayerFigures[];
}

const TERMS_PER_MS = 20e6;
let cpuForm: typeof import('./cpu/run.ts') | undefined;

/** Runs a network in integers. It is the kernel of the `conv` engine. */
export const integerNetwork = defineKernel<IntegerInference, Inferred>({
  name: 'conv',
  reference: (inference) => ({ tensors: referenceIntegers(inference) }),
  cpu: async (inference, processor) => ({
    tensors: await (cpuForm ??= await import('./cpu/run.ts')).integersOnCpu(inference, processor),
  }),
  cpuMs: ({ network }) => macsOf(network.topology) / TERMS_PER_MS,
  agrees: (actual, expected) => isDeepStrictEqual(actual.tensors, expected.tensors),
});

/** Runs a network in floats, on the host. Its two forms differ at most in the sign of a zero. */
export const floatNetwork = defineKernel<Inference<FloatNetwork, Float32Array>, Float32Array[]>({
  name: 'conv in floats',
  reference: referenceFloats,
  cpu: async (inference, processor) =>
    (cpuForm ??= await import('./cpu/run.ts')).floatsOnCpu(inference, processor),
  agrees: (actual, expected) =>
    expected.every((tensor, index) => tensor.every((value, at) => value === actual[index][at])),
});
