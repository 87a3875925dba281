import { defineKernel, type Image, type Size } from '@stripline/core/sdk';
import type { Chain } from './passes.ts';
import { runPlainly } from './reference.ts';

export interface ChainInput {
  readonly size: Size;
  readonly chain: Chain;
  /** u8, or s16 from -256 to 255. */
  readonly memories: readonly (Image | undefined)[];
  /** A frame that nothing else uses, where the CPU form may write. */
  readonly room?: Int16Array;
}

/** What the volume adder finds. */
export interface Measures {
  /** The sum of the finite pixels. */
  readonly volume: number;
  /** Their number. */
  readonly defined: number;
}

export interface ChainOutput extends Measures {
  readonly pixels: Int16Array;
}

const CPU_MS_PER_PIXEL_PASS = 1e-6;

export const chainKernel = defineKernel<ChainInput, ChainOutput>({
  name: 'map-chain',
  reference: runPlainly,
  cpu: async (input, processor) => (await import('./cpu/run.ts')).runChain(input, processor),
  cpuMs: ({ size, chain }) =>
    CPU_MS_PER_PIXEL_PASS * size.width * size.height * chain.passes.length,
});
