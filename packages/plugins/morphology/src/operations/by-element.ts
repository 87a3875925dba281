// The operations that are one or two steps by one element.

import { definePipeline, expectType, matrixFile, type Operation } from '@stripline/core/sdk';
import { resolveElement } from '../elements/resolve.ts';
import { closing, dilation, erosion, opening } from '../elements/stages.ts';
import { elementParameters } from './parameters.ts';

interface Recipe {
  readonly name: string;
  readonly summary: string;
  readonly example: string;
  readonly apply: typeof erosion;
}

function byElement({ apply, ...declaration }: Recipe): Operation {
  const { name } = declaration;
  return definePipeline({
    ...declaration,
    inputs: ['image'],
    params: elementParameters,
    files: { se: matrixFile, heights: matrixFile },
    keepsLevels: true,
    build({ image }, params) {
      expectType(name, image, 'u8', 'u16');
      return apply(image, ...resolveElement(name, params)).saturate(image.type);
    },
  });
}

export const erode = byElement({
  name: 'erode',
  summary: 'Shrinks bright shapes: the minimum under an element',
  example: 'mask.png -o shrunk.png --se rect:5x3',
  apply: erosion,
});

export const dilate = byElement({
  name: 'dilate',
  summary: 'Grows bright shapes: the maximum under an element',
  example: 'mask.png -o grown.png --se disk:4',
  apply: dilation,
});

export const open = byElement({
  name: 'open',
  summary: 'Removes bright details that the element does not fit in',
  example: 'metal.png -o tracks.png --se line:15:90',
  apply: opening,
});

export const close = byElement({
  name: 'close',
  summary: 'Fills dark gaps that the element does not fit in',
  example: 'mask.png -o filled.png --se octagon:3',
  apply: closing,
});

export const gradient = byElement({
  name: 'gradient',
  summary: 'Outlines shapes: the dilation less the erosion',
  example: 'wafer.png -o outline.png --se diamond:1',
  apply: (image, ...how) => dilation(image, ...how).sub(erosion(image, ...how)),
});

export const tophat = byElement({
  name: 'tophat',
  summary: 'Keeps small bright details: the image less its opening',
  example: 'wafer.png -o specks.png --se disk:7',
  apply: (image, ...how) => image.sub(opening(image, ...how)),
});

export const blackhat = byElement({
  name: 'blackhat',
  summary: 'Keeps small dark details: the closing less the image',
  example: 'wafer.png -o pits.png --se disk:7',
  apply: (image, ...how) => closing(image, ...how).sub(image),
});
