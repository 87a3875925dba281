import { defineKernel, type Size } from '@stripline/core/sdk';
import type { Instruction } from './instruction.ts';
import type { Area, Layers, Plane } from './plane.ts';
import { runPlainly } from './reference.ts';

/** An update block. Compiled forms are kept by its identity. */
export interface Block {
  readonly instructions: readonly Instruction[];
  /** The layers that are wanted back. */
  readonly stores: readonly number[];
}

export interface BlockInput {
  readonly block: Block;
  /** Of the array. */
  readonly size: Size;
  readonly layers: Layers;
  /** The cells that are returned, and that the flags speak of. It is not empty. */
  readonly valid: Area;
  /** Planes of the array's size that nothing else uses, where the CPU form may write. */
  readonly room?: readonly Plane[];
}

export const FLAG_NAMES = ['SET', 'RESET', 'NOCHANGE'] as const;

export type Flags = Record<(typeof FLAG_NAMES)[number], boolean>;

export interface BlockOutput {
  /** One for each of the block's `stores`, clear outside the valid cells. */
  readonly planes: readonly Plane[];
  readonly flags: Flags;
}

const CPU_MS_PER_CELL_INSTRUCTION = 1e-8;

export const blockKernel = defineKernel<BlockInput, BlockOutput>({
  name: 'paprica-block',
  reference: runPlainly,
  cpu: async (input, processor) => (await import('./cpu/run.ts')).runInBands(input, processor),
  cpuMs: ({ block, size }) =>
    CPU_MS_PER_CELL_INSTRUCTION * size.width * size.height * block.instructions.length,
});
