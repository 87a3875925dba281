import { defineEngine, type EngineTarget, implementKernel } from '@stripline/core/sdk';
import { integerNetwork } from '../kernel.ts';
import { TABLE } from './registers.ts';

/** The engine's build parameters, as a board reports them. */
export interface EngineShape {
  /** Multipliers in each kernel, and kernels: Ti and To in the paper. */
  readonly inputs: number;
  readonly kernels: number;
  /** The bits of an address in the memories of maps, of weight blocks and of sums. */
  readonly mapBits: number;
  readonly weightBits: number;
  readonly sumBits: number;
}

const MODULES = [
  'engine',
  'loader',
  'sweeper',
  'kernel',
  'product',
  'buffers',
  'drainer',
  'rescaler',
  'memory',
];
/** Each rescaler takes this many DSP blocks, and the array has the rest. */
const BLOCKS_PER_RESCALER = 2;
const ECP5_RAM_BITS = 18_432;

function shapeFor({ family, blockRamBits }: EngineTarget): EngineShape {
  if (family === 'ice40') return { inputs: 4, kernels: 2, mapBits: 9, weightBits: 8, sumBits: 8 };
  const rams = blockRamBits / ECP5_RAM_BITS;
  const mapBits = rams > 200 ? 14 : rams > 100 ? 13 : rams > 50 ? 12 : 11;
  return { inputs: 8, kernels: rams > 50 ? 8 : 4, mapBits, weightBits: 9, sumBits: 9 };
}

export const convEngine = defineEngine<keyof EngineShape | 'hardProducts'>({
  name: 'conv',
  summary: 'Convolution, pooling and matrix products on an array of 8-bit multipliers',
  module: 'conv_engine',
  sources: MODULES.map((name) => new URL(`../../../assets/conv/conv_${name}.v`, import.meta.url)),
  inputBytes: (target) => shapeFor(target).inputs,
  outputBytes: (target) => shapeFor(target).kernels,
  registers: TABLE,
  parameters: {
    inputs: (target) => shapeFor(target).inputs,
    kernels: (target) => shapeFor(target).kernels,
    hardProducts: (target) =>
      Math.max(0, target.multipliers - BLOCKS_PER_RESCALER * shapeFor(target).kernels),
    mapBits: (target) => shapeFor(target).mapBits,
    weightBits: (target) => shapeFor(target).weightBits,
    sumBits: (target) => shapeFor(target).sumBits,
  },
  kernels: [
    implementKernel(
      integerNetwork,
      async (inference, port) => (await import('./host.ts')).inferOnBoard(inference, port),
      async ({ network }, shape) => (await import('./figures.ts')).effortOf(network, shape),
    ),
  ],
});
