import { definePlugin } from '@stripline/core/sdk';
import { formats } from './formats/index.ts';
import { copy } from './operations/copy.ts';

export { toGrey } from './conversions/grey.ts';
export { Canvas, type Colour, COLOURS } from './preview/canvas.ts';
export * from './video/boxes.ts';
export {
  checkedFrames,
  checkFrame,
  defineVideoOperation,
  type VideoWork,
} from './video/operation.ts';
export { type ImageListing, listImages } from './sequences/listing.ts';
export { compareNaturally, findGaps } from './sequences/order.ts';

export default definePlugin({ name: 'images', apiVersion: 1, operations: [copy], formats });
