import { defineKernel } from '@stripline/core/sdk';
import { type MixtureInput, type MixtureOutput, referenceMixture } from './reference.ts';

const PIXELS_PER_MS = 500_000;

export const mixture = defineKernel<MixtureInput, MixtureOutput>({
  name: 'mog',
  reference: referenceMixture,
  cpu: async (input, processor) => (await import('./cpu/run.ts')).mixtureOnCpu(input, processor),
  cpuMs: ({ frames }) => (frames.length * frames[0].width * frames[0].height) / PIXELS_PER_MS,
});
