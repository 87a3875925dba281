// Changes of level, made in place on an image that was just read.

import { type Image, inputError, SAMPLE_TYPES, type Source } from '@stripline/core/sdk';

/** Notes that grey of under 8 bits has been scaled to 0-255. One bit needs only its hint. */
export function fromShallowGrey(image: Image, bits: number, source: Source): Image {
  if (bits === 1) return { ...image, bilevel: true };
  if (bits < 8) source.warn(`The ${bits}-bit grey of ${source.name} was scaled to 0-255.`);
  return image;
}

/** Stretches the white level to the type's maximum. */
export function rescale({ whiteLevel, ...image }: Image, source: Source): Image {
  if (whiteLevel === undefined) return image;
  const { data } = image;
  const { max } = SAMPLE_TYPES[image.type];
  for (let index = 0; index < data.length; index++) {
    data[index] = Math.round((data[index] * max) / whiteLevel);
  }
  source.warn(`${source.name} was rescaled from 0-${whiteLevel} to 0-${max}.`);
  return image;
}

/** Turns the whole scale end for end, from its lowest level to its white. */
export function reverseLevels({ type, whiteLevel, data }: Image): void {
  const sum = SAMPLE_TYPES[type].min + (whiteLevel ?? SAMPLE_TYPES[type].max);
  for (let index = 0; index < data.length; index++) data[index] = sum - data[index];
}

export function invert(image: Image, source: Source): void {
  if (SAMPLE_TYPES[image.type].min < 0) {
    const message = `${source.name} is ${image.type}, which has no black and white to swap.`;
    throw inputError('bad-parameter', message, 'Leave out --invert-input.');
  }
  reverseLevels(image);
  source.warn(`${source.name} was inverted.`);
}
