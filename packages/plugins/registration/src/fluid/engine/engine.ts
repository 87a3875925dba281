import { defineEngine, type EngineTarget, implementKernel } from '@stripline/core/sdk';
import { voxelsIn } from '../../kinds/volume.ts';
import { fluid } from '../kernel.ts';
import { TABLE, WORD_BYTES } from './registers.ts';

const MODULES = [
  ['engine', 'stages', 'ring', 'neighbours', 'product', 'outlet'],
  ['update', 'advection', 'warp', 'landing', 'window', 'blend', 'force', 'filter', 'sweep'],
].flat();

/** A tile's ghost zone and window about double its words. */
const TILE_WORDS_PER_VOXEL = 2;

/** Only the 85F has the multipliers. The small shape is for virtual boards of other profiles. */
function byMemory(large: number, small: number): (target: EngineTarget) => number {
  return ({ blockRamBits }) => (blockRamBits >= 3 * 2 ** 20 ? large : small);
}

export const fluidEngine = defineEngine({
  name: 'fluid',
  summary: 'Fluid registration: update, warp and force over tiles, and a recursive Gaussian',
  module: 'fluid_engine',
  sources: MODULES.map((name) => new URL(`../../../assets/fluid/fluid_${name}.v`, import.meta.url)),
  inputBytes: WORD_BYTES,
  outputBytes: WORD_BYTES,
  registers: TABLE,
  parameters: {
    rowBits: byMemory(6, 5),
    sliceBits: byMemory(10, 9),
    windowBits: byMemory(12, 9),
    lineBits: byMemory(9, 6),
  },
  kernels: [
    implementKernel(
      fluid,
      async (input, port) => (await import('./host.ts')).solveOnBoards(input, port),
      ({ fixed: { size }, iterations, passes, timestep }) => {
        const tileWords = TILE_WORDS_PER_VOXEL * (timestep === 'adaptive' ? 2 : 1);
        const lineWords = (4 * size.length ** 2 * passes) / WORD_BYTES;
        const clocks = voxelsIn(size) * (iterations + 1) * (tileWords + lineWords);
        return { clocks, linkBytes: clocks * WORD_BYTES };
      },
    ),
  ],
});
