import type { Source } from '@stripline/core/sdk';

/** How MP4 and QuickTime, AVI, Matroska, MPEG, ASF, FLV, Ogg, GIF and Y4M start, in hexadecimal. */
const VIDEO =
  /^(.{8}(66747970(?!61766966|68656963|6d696631)|6d6f6f76|6d646174)|52494646.{8}415649|1a45dfa3|000001b[3a]|3026b275|464c5601|4f676753|47494638|595556344d504547)/;

/** What to do with a file that is not read, where its start gives it away. */
export function advise({ head }: Source): string | undefined {
  const start = head.toString('hex', 0, 12);
  if (/^(fffe5000|feff0050)/.test(start)) return 'It is UTF-16 text. Save it as ASCII or UTF-8.';
  if (!VIDEO.test(start)) return undefined;
  return 'It is a video. Turn it into a folder of frames: ffmpeg -i <video> <folder>/%06d.png';
}
