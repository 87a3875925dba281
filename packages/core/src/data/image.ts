import { inputError } from '../errors.ts';

/** The array that holds each type of sample. */
export interface SampleArrays {
  u8: Uint8Array;
  u16: Uint16Array;
  s16: Int16Array;
  s32: Int32Array;
}

/** Unsigned or signed, and the bits of a sample. */
export type SampleType = keyof SampleArrays;
/** The typed array of an image. */
export type Samples = SampleArrays[SampleType];

interface SampleTypeInfo {
  readonly bytes: number;
  readonly min: number;
  readonly max: number;
  readonly array: {
    new (length: number): Samples;
    new (buffer: ArrayBufferLike, byteOffset: number, length: number): Samples;
  };
}

/** Size, limits and array class of each sample type, narrowest first. */
export const SAMPLE_TYPES: Readonly<Record<SampleType, SampleTypeInfo>> = {
  u8: { bytes: 1, min: 0, max: 0xff, array: Uint8Array },
  s16: { bytes: 2, min: -0x8000, max: 0x7fff, array: Int16Array },
  u16: { bytes: 2, min: 0, max: 0xffff, array: Uint16Array },
  s32: { bytes: 4, min: -0x8000_0000, max: 0x7fff_ffff, array: Int32Array },
};

/** In pixels. */
export interface Size {
  readonly width: number;
  readonly height: number;
}

/** All that is known of an image without looking at its pixels. */
export interface ImageShape extends Size {
  readonly channels: number;
  readonly type: SampleType;
}

/**
 * What a file said of its levels. They are hints for writing the image again: no result depends on
 * them, and a writer checks them against the samples.
 */
export interface Levels {
  /** The file had one bit a pixel, read as 0 and 255. */
  readonly bilevel?: true;
  /** The value of white, where it is not the type's maximum. */
  readonly whiteLevel?: number;
}

/** How to write an image whose samples no file type holds as they are. */
export interface WritingHints {
  /**
   * What every format but `.npy` holds, in 8 bits: the samples `clipped` to 0..255, with a warning,
   * or a `mask` that is white where they are not 0.
   */
  readonly picture?: 'clipped' | 'mask';
  /** What `.npy` holds: `s8` for s16 samples that fit it, or `u32` for the bits of s32 samples. */
  readonly arrayType?: 's8' | 'u32';
}

/** Interleaved samples in raster order, with no row padding. Colour is RGB. */
export interface Image extends ImageShape, Levels, WritingHints {
  readonly data: Samples;
}

/** A black image. */
export function createImage({ width, height, channels, type }: ImageShape): Image {
  const data = new SAMPLE_TYPES[type].array(width * height * channels);
  return { width, height, channels, type, data };
}

/** `image`, with the levels of the `source` that it was made from. */
export function withLevelsOf(source: Image, image: Image): Image {
  const { bilevel, whiteLevel } = source;
  if (source.type !== image.type || !(bilevel || whiteLevel)) return image;
  return { ...image, ...(bilevel && { bilevel }), ...(whiteLevel && { whiteLevel }) };
}

/** The same memory, as bytes. */
export function bytesOf(data: ArrayBufferView): Uint8Array {
  return new Uint8Array(data.buffer, data.byteOffset, data.byteLength);
}

/** Whether width and height are equal. */
export function sameSize(a: Size, b: Size): boolean {
  return a.width === b.width && a.height === b.height;
}

/** Whether size, channels and type are all equal. */
export function sameShape(a: ImageShape, b: ImageShape): boolean {
  return sameSize(a, b) && a.channels === b.channels && a.type === b.type;
}

/** Such as `640x480x3 u8`. */
export function describeShape({ width, height, channels, type }: ImageShape): string {
  return `${width}x${height}${channels === 1 ? '' : `x${channels}`} ${type}`;
}

function findSideFault(side: string, length: number): string | undefined {
  if (Number.isInteger(length) && length >= 1) return undefined;
  return `${side} is ${length}, not a whole number from 1`;
}

/** Says why `value` is not an image, if it is not. Native code relies on this for its bounds. */
export function findImageFault(value: unknown): string | undefined {
  if (typeof value !== 'object' || value === null) return 'it is not an object';
  const { width, height, channels, type, data } = value as Image;
  const fault =
    findSideFault('width', width) ??
    findSideFault('height', height) ??
    findSideFault('channels', channels);
  if (fault) return fault;
  if (!Object.hasOwn(SAMPLE_TYPES, type)) return `type is "${type}"`;
  const { array } = SAMPLE_TYPES[type];
  const samples = width * height * channels;
  if (!(data instanceof array)) return `data is not a ${array.name}`;
  if (data.length !== samples) {
    return `data holds ${data.length} samples, and ${describeShape(value as Image)} needs ${samples}`;
  }
  return undefined;
}

/** Returns `value` if it is a sound image, and throws otherwise. */
export function checkImage(value: unknown, what: string): Image {
  const fault = findImageFault(value);
  if (fault === undefined) return value as Image;
  throw inputError(
    'bad-image',
    `${what} is not a valid image: ${fault}.`,
    'Give { width, height, channels, type, data }, with type u8, u16, s16 or s32.',
  );
}

/** A sample in which two images differ. */
export interface PixelDifference {
  readonly x: number;
  readonly y: number;
  readonly channel: number;
  readonly actual: number;
  readonly expected: number;
}

/** The first sample in which two images of one shape differ. */
export function firstDifference(actual: Image, expected: Image): PixelDifference | undefined {
  if (Buffer.compare(bytesOf(actual.data), bytesOf(expected.data)) === 0) return undefined;
  const index = expected.data.findIndex((sample, at) => sample !== actual.data[at]);
  const pixel = Math.floor(index / expected.channels);
  return {
    x: pixel % expected.width,
    y: Math.floor(pixel / expected.width),
    channel: index % expected.channels,
    actual: actual.data[index],
    expected: expected.data[index],
  };
}
