import { defineKernel } from '@stripline/core/sdk';
import { distancesOnCpu } from './cpu.ts';
import { type ChamferInput, referenceDistances } from './reference.ts';

export const chamfer = defineKernel<ChamferInput, Uint16Array>({
  name: 'distance',
  reference: referenceDistances,
  cpu: distancesOnCpu,
});
