import { extname } from 'node:path';
import type { Source } from '@stripline/core/sdk';

/** How common videos start, in hexadecimal. */
const STARTS = {
  // AVIF and HEIF stills share this box, and differ in the brand after it.
  mp4: /^.{8}66747970(?!61766966|68656963|6d696631)/,
  quickTime: /^.{8}(6d6f6f76|6d646174)/,
  avi: /^52494646.{8}415649/,
  matroska: /^1a45dfa3/,
  mpeg: /^000001b[3a]/,
  annexB: /^00000001[0-7]/,
  asf: /^3026b275/,
  flv: /^464c5601/,
  ogg: /^4f676753/,
  gif: /^47494638/,
  nut: /^6e75742f/,
  ivf: /^444b4946/,
  mxf: /^060e2b34/,
};

/** The names that are written by ffmpeg, and read by it whatever they start with. */
export const VIDEO_EXTENSIONS = (
  '.3gp .apng .asf .avi .flv .gif .h264 .hevc .ivf .m2ts .m4v .mjpeg .mkv .mov .mp4 .mpeg .mpg .mts .mxf ' +
  '.nut .ogg .ogv .ts .vob .webm .wmv'
).split(' ');

export function isY4m({ head }: Source): boolean {
  return head.toString('latin1', 0, 9) === 'YUV4MPEG2';
}

export function isVideo({ head, path, isFolder }: Source): boolean {
  const start = head.toString('hex', 0, 12);
  const isNamedSo = !isFolder && VIDEO_EXTENSIONS.includes(extname(path).toLowerCase());
  return isNamedSo || Object.values(STARTS).some((pattern) => pattern.test(start));
}
