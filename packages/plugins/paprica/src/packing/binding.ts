// How images stand for layers.

import {
  describeShape,
  expectOneSize,
  type Image,
  inputError,
  mistake,
  type OperationContext,
  SAMPLE_TYPES,
  type SampleType,
  type Size,
  times,
} from '@stripline/core/sdk';
import type { Layers, Plane } from '../block/plane.ts';
import type { Binding } from '../language/program.ts';
import { packKernel, unpackKernel } from './kernel.ts';

const bitsOf = (type: SampleType): number => 8 * SAMPLE_TYPES[type].bytes;

function checkSamples(image: Image, { layers, line }: Binding): void {
  const { width, channels, type, data } = image;
  if (channels !== 1) {
    const cause = `this input takes one channel, and its image is ${describeShape(image)}`;
    throw mistake(line, cause, 'Convert it first: "stripline run copy --grey".', 'wrong-channels');
  }
  const [low, high] = [-(2 ** (layers.length - 1)), 2 ** layers.length - 1];
  if (layers.length === 1 || layers.length >= bitsOf(type)) return;
  const at = data.findIndex((sample) => sample < low || sample > high);
  if (at < 0) return;
  const place = `(${at % width}, ${Math.floor(at / width)})`;
  const cause = `${layers.length} layers hold ${low} to ${high}, and the image has ${data[at]} at ${place}`;
  const hint = 'Bind more layers, or scale it: "stripline run copy" takes --shift or --range.';
  throw mistake(line, cause, hint, 'sample-out-of-range');
}

/** The memory at the start of a run. */
export async function bindInputs(
  bindings: readonly Binding[],
  images: readonly Image[],
  context: OperationContext,
): Promise<Layers> {
  if (images.length !== bindings.length) {
    const wanted = bindings.length === 1 ? '1 input' : `${bindings.length} inputs`;
    const message = `${bindings[0].line.file} takes ${wanted}, and was given ${images.length}.`;
    throw inputError('wrong-input-count', message, 'Give one image for each .in line.');
  }
  expectOneSize('paprica', images[0], ...images);
  images.forEach((image, index) => checkSamples(image, bindings[index]));
  const memory: (Plane | undefined)[] = [];
  for (const [index, { layers }] of bindings.entries()) {
    const image = images[index];
    const layerCount = Math.min(layers.length, bitsOf(image.type));
    const planes = await context.hostKernel(packKernel, { image, layerCount });
    const sign = SAMPLE_TYPES[image.type].min < 0 ? planes.at(-1) : undefined;
    layers.forEach((layer, bit) => (memory[layer] = planes[bit] ?? sign));
  }
  return memory;
}

/** Files take the smallest type that holds the bits. Two of those are not sample types. */
function formOf(bits: number, isSigned: boolean): Pick<Image, 'type' | 'picture' | 'arrayType'> {
  if (bits === 1) return { type: 'u8', picture: 'mask' };
  if (bits <= 8) return isSigned ? { type: 's16', arrayType: 's8' } : { type: 'u8' };
  if (bits <= 16) return { type: isSigned ? 's16' : 'u16' };
  return isSigned ? { type: 's32' } : { type: 's32', arrayType: 'u32' };
}

/** The numbers that some planes spell, least significant first. */
export async function imageOf(
  bits: Layers,
  { width, height }: Size,
  { isSigned = false, room }: { isSigned?: boolean; room?: Image },
  context: OperationContext,
): Promise<Image> {
  const form = formOf(bits.length, isSigned);
  const planes = isSigned
    ? times(bitsOf(form.type), (bit) => bits[Math.min(bit, bits.length - 1)])
    : bits;
  const shape = { width, height, channels: 1, type: form.type };
  return { ...(await context.hostKernel(unpackKernel, { shape, planes, room })), ...form };
}
