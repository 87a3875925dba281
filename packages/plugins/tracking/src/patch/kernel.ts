import { defineKernel, type Image } from '@stripline/core/sdk';
import { referencePatches } from './reference.ts';
import type { PatchInput } from './sampling.ts';

const SAMPLES_PER_MS = 400_000;
let cpuForm: typeof import('./cpu.ts') | undefined;

export const patch = defineKernel<PatchInput, Image>({
  name: 'patch',
  reference: referencePatches,
  cpu: async (input, processor) =>
    (cpuForm ??= await import('./cpu.ts')).patchesOnCpu(input, processor),
  cpuMs: ({ size, windows }) => (size.width * size.height * windows.length) / SAMPLES_PER_MS,
});
