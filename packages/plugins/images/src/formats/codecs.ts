import type { Image, Target } from '@stripline/core/sdk';
import type { Decoded } from '../conversions/decoded.ts';
import type { InputFile } from './input-file.ts';
import type { ImageOptions } from './options.ts';
import { ofPictures } from './picture.ts';

/** A still format. Its reader and writer are loaded on first use. */
export interface Codec {
  readonly name: string;
  readonly extensions: readonly string[];
  /** The ways in which a file may start, in hexadecimal. */
  readonly signature: RegExp;
  readonly hasPages?: boolean;
  reader(): Promise<{ read(file: InputFile, options: ImageOptions): Promise<Decoded> }>;
  writer(): Promise<{ write(image: Image, target: Target): Promise<void> }>;
}

export const SIGNATURE_BYTES = 8;

export const tiffCodec: Codec = {
  name: 'TIFF',
  extensions: ['.tif', '.tiff'],
  signature: /^(49492[ab]00|4d4d002[ab])/,
  hasPages: true,
  reader: () => import('./tiff/read.ts'),
  writer: () => import('./tiff/write.ts').then(ofPictures),
};

export const codecs: readonly Codec[] = [
  {
    name: 'PNG',
    extensions: ['.png'],
    signature: /^89504e47/,
    reader: () => import('./png/read.ts'),
    writer: () => import('./png/write.ts').then(ofPictures),
  },
  {
    name: 'JPEG',
    extensions: ['.jpg', '.jpeg'],
    signature: /^ffd8ff/,
    reader: () => import('./jpeg.ts'),
    writer: () => import('./jpeg.ts').then(ofPictures),
  },
  tiffCodec,
  {
    name: 'Netpbm',
    extensions: ['.pbm', '.pgm', '.ppm', '.pnm'],
    signature: /^(503[1-6]|efbbbf503[1-3])(0[9a-d]|2[03]|$)/,
    reader: () => import('./netpbm/read.ts'),
    writer: () => import('./netpbm/write.ts').then(ofPictures),
  },
  {
    name: 'NumPy',
    extensions: ['.npy'],
    signature: /^934e554d5059/,
    reader: () => import('./npy/read.ts'),
    writer: () => import('./npy/write.ts'),
  },
];

/** The format of a file that starts with `head`. */
export function codecOf(head: Buffer): Codec | undefined {
  const start = head.toString('hex', 0, SIGNATURE_BYTES);
  return codecs.find(({ signature }) => signature.test(start));
}

/** Writes an image in the format of the target's extension. */
export async function writeImage(image: Image, target: Target): Promise<void> {
  const [codec] = codecs.filter(({ extensions }) => extensions.includes(target.extension));
  await (await codec.writer()).write(image, target);
}
