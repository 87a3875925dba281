import type { Connectivity } from '../masks/foreground.ts';

/** How a marker grows. */
export interface Growth {
  readonly mode: 'dilate' | 'erode';
  readonly connectivity: Connectivity;
}
