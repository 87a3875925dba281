import { definePlugin } from '@stripline/core/sdk';
import { box, gaussian } from './blur.ts';
import { convolve } from './convolve.ts';
import { harris } from './harris/harris.ts';
import { median } from './median.ts';
import { sobel } from './sobel.ts';
import { threshold } from './threshold.ts';
import { unsharp } from './unsharp.ts';

export { boxBlur, gaussianBlur, type GaussianOptions } from './blur.ts';
export { grey } from './colour.ts';
export type { Corner } from './harris/corners.ts';
export { type Gradients, gradients } from './sobel.ts';

export default definePlugin({
  name: 'filters',
  apiVersion: 1,
  operations: [box, convolve, gaussian, harris, median, sobel, threshold, unsharp],
});
