// Pixels to layers and back. These are host stages, whichever back end runs the blocks.

import { defineKernel, type Image, type ImageShape } from '@stripline/core/sdk';
import type { Layers, Plane } from '../block/plane.ts';
import { packInBands, unpackInBands } from './cpu/run.ts';
import { packPlainly, unpackPlainly } from './reference.ts';

export interface PackInput {
  readonly image: Image;
  /** At most the bits of a sample. One is set where the sample is not 0. */
  readonly layerCount: number;
}

export interface UnpackInput {
  readonly shape: ImageShape;
  /** Least significant first, and at most the bits of a sample. */
  readonly planes: Layers;
  /** An image that the CPU form may write over, if it has the shape. */
  readonly room?: Image;
}

export const packKernel = defineKernel<PackInput, Plane[]>({
  name: 'paprica-pack',
  reference: packPlainly,
  cpu: packInBands,
});

export const unpackKernel = defineKernel<UnpackInput, Image>({
  name: 'paprica-unpack',
  reference: unpackPlainly,
  cpu: unpackInBands,
});
