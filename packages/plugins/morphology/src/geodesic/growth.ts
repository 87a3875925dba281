import type { Connectivity } from '../host.ts';

/** How a marker grows. */
export interface Growth {
  readonly mode: 'dilate' | 'erode';
  readonly connectivity: Connectivity;
}
