import { describeShape, expectOneSize, type Image, inputError } from '@stripline/core/sdk';
import { MINUS_INFINITY, WHITE } from '../chain/pixel.ts';
import { MEMORY_COUNT } from '../language/program.ts';

function asMemory(image: Image, index: number): Image {
  const { width, channels, type, data } = image;
  const what = `The input for m${index}`;
  if (channels !== 1) {
    const message = `${what} is ${describeShape(image)}, and the MAP takes one channel.`;
    throw inputError('wrong-channels', message, 'Convert it first: "stripline run copy --grey".');
  }
  if (type === 'u8') return image;
  const at = data.findIndex((sample) => sample < MINUS_INFINITY || sample > WHITE);
  if (at < 0) return type === 's16' ? image : { ...image, type: 's16', data: new Int16Array(data) };
  throw inputError(
    'sample-out-of-range',
    `${what} has ${data[at]} at (${at % width}, ${Math.floor(at / width)}), outside -256..255.`,
    'Scale it first: "stripline run copy" takes --shift or --range.',
  );
}

/** Checks a job's images, and gives them as the first memories. */
export function loadMemories(images: readonly Image[]): Image[] {
  if (images.length > MEMORY_COUNT) {
    const message = `map has ${MEMORY_COUNT} memories, and was given ${images.length} images.`;
    throw inputError('wrong-input-count', message, 'Give one for each of m0, m1 and so on.');
  }
  expectOneSize('map', images[0], ...images);
  return images.map(asMemory);
}
