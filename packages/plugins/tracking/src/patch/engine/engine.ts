import { defineEngine, type Effort, implementKernel } from '@stripline/core/sdk';
import { patch } from '../kernel.ts';
import { type PatchInput, POSITION_ONE } from '../sampling.ts';
import { TABLE } from './registers.ts';

/** A row of samples needs at most two new rows of the source. */
function effortOf({ size, windows }: PatchInput): Effort {
  const samples = size.width * size.height;
  const sent = windows
    .map(({ x, y }) => samples * (x.step / POSITION_ONE) * Math.min(2, y.step / POSITION_ONE))
    .reduce((a, b) => a + b);
  const returned = samples * windows.length;
  return { clocks: sent + returned, linkBytes: Math.max(sent, returned) };
}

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
      effortOf,
    ),
  ],
});
