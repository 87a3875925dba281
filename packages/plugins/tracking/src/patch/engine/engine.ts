import { defineEngine, implementKernel } from '@stripline/core/sdk';
import { patch } from '../kernel.ts';
import { POSITION_ONE } from '../sampling.ts';
import { TABLE } from './registers.ts';

export const patchEngine = defineEngine({
  name: 'patch',
  summary: 'Bilinear resampling of a window, at any scale',
  module: 'patch_engine',
  sources: ['engine', 'lines', 'blend'].map(
    (name) => new URL(`../../../assets/patch/patch_${name}.v`, import.meta.url),
  ),
  inputBytes: 1,
  outputBytes: 1,
  registers: TABLE,
  // Each of the two lines fills one RAM block.
  parameters: { addressBits: ({ family }) => (family === 'ice40' ? 8 : 10) },
  kernels: [
    implementKernel(
      patch,
      async (input, port) => (await import('./host.ts')).patchesOnBoard(input, port),
      ({ size, windows }) => {
        const samples = size.width * size.height;
        const sources = windows.map(
          ({ x, y }) => samples * (x.step / POSITION_ONE) * Math.min(2, y.step / POSITION_ONE),
        );
        const [sent, returned] = [sources.reduce((a, b) => a + b), samples * windows.length];
        return { clocks: sent + returned, linkBytes: Math.max(sent, returned) };
      },
    ),
  ],
});
