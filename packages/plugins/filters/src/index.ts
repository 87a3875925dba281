import { definePlugin } from '@stripline/core/sdk';
import { box } from './operations/box.ts';
import { canny } from './operations/canny.ts';
import { convolve } from './operations/convolve.ts';
import { dog } from './operations/dog.ts';
import { downUp } from './operations/down-up.ts';
import { gaussian } from './operations/gaussian.ts';
import { harris } from './operations/harris.ts';
import { kirsch } from './operations/kirsch.ts';
import { linearBlur } from './operations/linear-blur.ts';
import { median } from './operations/median.ts';
import { opticalFlow } from './operations/optical-flow.ts';
import { pyrDown } from './operations/pyr-down.ts';
import { pyrUp } from './operations/pyr-up.ts';
import { pyramidBlend } from './operations/pyramid-blend.ts';
import { sobel } from './operations/sobel.ts';
import { stencilChain } from './operations/stencil-chain.ts';
import { threshold } from './operations/threshold.ts';
import { unsharp } from './operations/unsharp.ts';

export { boxBlur, gaussianBlur, type GaussianOptions } from './stages/blur.ts';
export { grey, greyOf } from './stages/colour.ts';
export type { Corner } from './harris/corners.ts';
export { expand, reduce } from './stages/pyramids.ts';
export { type Gradients, gradients } from './stages/gradients.ts';

export default definePlugin({
  name: 'filters',
  apiVersion: 1,
  operations: [
    box,
    gaussian,
    linearBlur,
    median,
    convolve,
    stencilChain,
    unsharp,
    threshold,
    sobel,
    kirsch,
    dog,
    canny,
    harris,
    opticalFlow,
    pyrDown,
    pyrUp,
    downUp,
    pyramidBlend,
  ],
});
