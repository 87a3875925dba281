import { definePlugin } from '@stripline/core/sdk';
import { morphologyEngine } from './elements/engine/engine.ts';
import { asf } from './operations/asf.ts';
import { blackhat, close, dilate, erode, gradient, open, tophat } from './operations/by-element.ts';
import { distance } from './operations/distance.ts';
import { geodesic } from './operations/geodesic.ts';
import { hitMiss } from './operations/hit-miss.ts';
import { label } from './operations/label.ts';
import { thin } from './operations/thin.ts';

export { parseElement } from './elements/shapes.ts';
export {
  closing,
  dilation,
  type Element,
  erosion,
  type MorphologyOptions,
  opening,
} from './elements/stages.ts';

export default definePlugin({
  name: 'morphology',
  apiVersion: 1,
  engines: [morphologyEngine],
  operations: [
    asf,
    blackhat,
    close,
    dilate,
    distance,
    erode,
    geodesic,
    gradient,
    hitMiss,
    label,
    open,
    thin,
    tophat,
  ],
});
