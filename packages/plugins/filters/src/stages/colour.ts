import {
  defineGraph,
  type Image,
  inputError,
  type Processor,
  type Stage,
} from '@stripline/core/sdk';

/** RGB as grey, with the weights and rounding of OpenCV's `cvtColor`. Grey passes through. */
export function grey(image: Stage): Stage {
  if (image.channels === 1) return image;
  if (image.channels !== 3) {
    throw inputError(
      'wrong-channels',
      `An image of ${image.channels} channels is neither grey nor RGB.`,
      'Give 1 or 3 channels.',
    );
  }
  const [red, green, blue] = image.split();
  return red
    .mul(9798)
    .add(green.mul(19235))
    .add(blue.mul(3735))
    .shiftRight(15, 'half-up')
    .named('grey');
}

const greyGraph = defineGraph({
  name: 'grey',
  build: ([image]) => grey(image).saturate(image.type),
});

/** `grey` for operations and kernels that are not pipelines. A grey image costs nothing. */
export async function greyOf(image: Image, where: Pick<Processor, 'graph'>): Promise<Image> {
  if (image.channels === 1) return image;
  return (await where.graph(greyGraph, [image], undefined)).images.output;
}
