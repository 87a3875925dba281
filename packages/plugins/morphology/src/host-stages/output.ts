import {
  createImage,
  type Image,
  type ImageShape,
  type OperationContext,
  sameShape,
} from '@stripline/core/sdk';

/** Room for an output: the caller's `into` if it fits and is no input. It may hold anything. */
export function outputFor(
  { into }: OperationContext,
  shape: ImageShape,
  ...inputs: Pick<Image, 'data'>[]
): Image {
  const isInput = inputs.some(({ data }) => data.buffer === into?.data.buffer);
  if (!into || isInput || !sameShape(into, shape)) return createImage(shape);
  const { width, height, channels, type, data } = into;
  return { width, height, channels, type, data };
}
