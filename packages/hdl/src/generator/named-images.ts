// The images that users give to `verify` and `explore`.

import { chunksOf, describeShape, type Image, inputError, sameShape } from '@stripline/core/sdk';
import { type FrameFlags, inputCount, type Pipeline } from './pipeline.ts';

export interface NamedImage {
  readonly name: string;
  readonly image: Image;
}

export function expectOneShape([first, ...others]: readonly NamedImage[], hint: string): void {
  const odd = others.find(({ image }) => !sameShape(image, first.image));
  if (!odd) return;
  const [own, usual] = [odd, first].map(({ name, image }) => `${name} is ${describeShape(image)}`);
  throw inputError('bad-image', `${own}, and ${usual}.`, hint);
}

/** Groups images by frame. All those of one frame must have one shape. */
export function framesOf(
  images: readonly NamedImage[],
  operation: Pipeline['operation'],
  flags: FrameFlags,
): NamedImage[][] {
  const count = inputCount(operation, flags);
  if (images.length === 0 || images.length % count !== 0) {
    const wanted = `${count} image${count > 1 ? 's' : ''}`;
    const message = `${operation.name} takes ${wanted} for each frame, and was given ${images.length}.`;
    throw inputError('wrong-input-count', message, 'Name the images of one frame after another.');
  }
  const frames = chunksOf(images, count);
  for (const frame of frames) expectOneShape(frame, "A core's inputs share one size and type.");
  return frames;
}
