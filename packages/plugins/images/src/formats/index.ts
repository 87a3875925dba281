import {
  defineFormat,
  type Format,
  type Image,
  imageKind,
  type Source,
  type Target,
} from '@stripline/core/sdk';
import { type ImageOptions, imageOptions } from '../options.ts';

interface Codec {
  read(source: Source, options: ImageOptions): Promise<Image>;
  write(image: Image, target: Target): Promise<void>;
}

/** `signatures` are the ways in which a file may start, in hexadecimal. */
function imageFormat(
  name: string,
  extensions: string[],
  signatures: RegExp,
  load: () => Promise<Codec>,
): Format {
  return defineFormat({
    name,
    kind: imageKind,
    extensions,
    options: imageOptions,
    recognises: ({ head }) => signatures.test(head.toString('hex', 0, 8)),
    read: async (source, options) => (await load()).read(source, options),
    write: async (image, target) => (await load()).write(image, target),
  });
}

const pictures = (): Promise<Codec> => import('./pictures.ts');

export const formats = [
  imageFormat('PNG', ['.png'], /^89504e47/, pictures),
  imageFormat('JPEG', ['.jpg', '.jpeg'], /^ffd8ff/, pictures),
  imageFormat('TIFF', ['.tif', '.tiff'], /^(49492[ab]00|4d4d002[ab])/, pictures),
  imageFormat(
    'Netpbm',
    ['.pbm', '.pgm', '.ppm', '.pnm'],
    /^503[1-6](0[9a-d]|2[03])/,
    () => import('./netpbm.ts'),
  ),
  imageFormat('NumPy', ['.npy'], /^934e554d5059/, () => import('./npy.ts')),
];
