import {
  createImage,
  describeShape,
  type Image,
  inputError,
  withLevelsOf,
} from '@stripline/core/sdk';

/** An RGB image as grey, on the host. The filters' `grey` is the same as a stage. */
export function toGrey(image: Image): Image {
  if (image.channels === 1) return image;
  if (image.channels !== 3) {
    const message = `Only grey or RGB can be made grey, and this image is ${describeShape(image)}.`;
    throw inputError('wrong-channels', message, 'Give 1 or 3 channels.');
  }
  const { data } = image;
  const output = createImage({ ...image, channels: 1 });
  for (let pixel = 0; pixel < output.data.length; pixel++) {
    const sum = 9798 * data[3 * pixel] + 19235 * data[3 * pixel + 1] + 3735 * data[3 * pixel + 2];
    output.data[pixel] = Math.round(sum / 2 ** 15);
  }
  return withLevelsOf(image, output);
}
