import { defineKernel } from '@stripline/core/sdk';
import type { Matrix } from '../algebra/matrix.ts';
import { qrOnCpu } from './cpu.ts';
import { type Factoring, referenceQr } from './reference.ts';

/** Gives each vector's coordinates in Q, which is never formed: for the first `rank`, they are R. */
export const givensQr = defineKernel<Factoring, Matrix>({
  name: 'QR',
  reference: referenceQr,
  cpu: qrOnCpu,
});
