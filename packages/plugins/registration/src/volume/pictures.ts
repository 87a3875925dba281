// From images to volumes, and back to what an output's name asks for.

import {
  createImage,
  type Image,
  inputError,
  SAMPLE_TYPES,
  type SampleType,
  withLevelsOf,
} from '@stripline/core/sdk';
import { nifti } from '../formats/nifti/format.ts';
import { isVolume, type Picture } from '../kinds/picture.ts';
import { LONGEST_SIDE, type Volume, VOXEL_TYPES } from '../kinds/volume.ts';

/** Channels become components. A volume that is one slice deep has two axes. */
export function volumeOf(picture: Picture): Volume {
  if (isVolume(picture)) {
    return picture.size[2] === 1 ? { ...picture, size: picture.size.slice(0, 2) } : picture;
  }
  const { width, height, channels, type, data } = picture;
  if (Math.max(width, height) > LONGEST_SIDE) {
    const message = `An image of ${width}x${height} has a side over the limit of ${LONGEST_SIDE}.`;
    throw inputError('too-large', message, 'Crop it or lower its resolution.');
  }
  const volume = { size: [width, height], components: channels, type, data };
  if (channels === 1) return volume;
  const planes = new VOXEL_TYPES[type].array(data.length);
  data.forEach(
    (sample, at) => (planes[(at % channels) * width * height + Math.floor(at / channels)] = sample),
  );
  return { ...volume, data: planes };
}

function imageOf({ size: [width, height], components: channels = 1, type, data }: Volume): Image {
  const image = createImage({ width, height, channels, type: type as SampleType });
  for (let at = 0; at < data.length; at++) {
    image.data[at] = data[(at % channels) * width * height + Math.floor(at / channels)];
  }
  return image;
}

function checkFitsImage({ size, type, scale }: Volume, format: string): void {
  const isScaled = scale !== undefined && (scale.slope !== 1 || scale.intercept !== 0);
  if (size.length === 2 && Object.hasOwn(SAMPLE_TYPES, type) && !isScaled) return;
  const message = `The ${format} format cannot hold a ${size.join('x')} volume of ${isScaled ? 'scaled ' : ''}${type}.`;
  throw inputError('wrong-output-format', message, 'End the name with .nii or .nii.gz.');
}

/**
 * Gives the way to hand over a volume that is shaped like `input`: as the output's format holds it,
 * or else as the input came. It refuses a format that will not do, before any work is lost.
 */
export function deliveryFor(
  input: Picture,
  format: string | undefined,
): (volume: Volume) => Picture {
  if (format === undefined ? isVolume(input) : format === nifti.name) return (volume) => volume;
  if (!isVolume(input)) return (volume) => withLevelsOf(input, imageOf(volume));
  checkFitsImage(volumeOf(input), String(format));
  return imageOf;
}
