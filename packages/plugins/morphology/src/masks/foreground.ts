// What the operations on masks take as foreground: grey that is not 0.

import {
  defineGraph,
  expectType,
  type Image,
  type OperationContext,
  type Size,
  type Stage,
} from '@stripline/core/sdk';
import { grey } from '@stripline/plugin-filters';

/** A byte a pixel. Any value but 0 is foreground. */
export interface Mask extends Size {
  readonly data: Uint8Array;
}

/** 255 on the foreground, and 0 elsewhere. */
export function foreground(image: Stage): Stage {
  return grey(image).greaterThan(0).select(255, 0).saturate('u8');
}

const foregroundGraph = defineGraph({ name: 'foreground', build: ([image]) => foreground(image) });

/** An operation's input as a mask. A grey u8 image is one already. */
export async function maskOf(
  operation: string,
  image: Image,
  context: OperationContext,
): Promise<Mask> {
  expectType(operation, image, 'u8', 'u16');
  if (image.type === 'u8' && image.channels === 1) return image as Mask;
  const { images } = await context.graph(foregroundGraph, [image], undefined);
  return images.output as Mask;
}

/** Whether pixels touch at their sides, or at their corners too. */
export type Connectivity = 4 | 8;
