import { createImage, type Image, type Processor, sameShape, times } from '@stripline/core/sdk';
import { type Plane, reservePlane } from '../../block/plane.ts';
import type { PackInput, UnpackInput } from '../kernel.ts';
import { Staging } from './staging.ts';

export async function packInBands(
  { image, layerCount }: PackInput,
  processor: Processor,
): Promise<Plane[]> {
  const planes = times(layerCount, () => reservePlane(image));
  await new Staging(image).pack(planes, layerCount === 1, processor);
  return planes;
}

export async function unpackInBands(
  { shape, planes, room }: UnpackInput,
  processor: Processor,
): Promise<Image> {
  const image = room && sameShape(room, shape) ? { ...shape, data: room.data } : createImage(shape);
  await new Staging(image).unpack(planes, processor);
  return image;
}
