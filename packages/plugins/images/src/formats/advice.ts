import type { Source } from '@stripline/core/sdk';

/** How video files start, in hexadecimal. */
const VIDEO_STARTS = {
  // AVIF and HEIF stills share this box, and differ in the brand after it.
  mp4: /^.{8}66747970(?!61766966|68656963|6d696631)/,
  quickTime: /^.{8}(6d6f6f76|6d646174)/,
  avi: /^52494646.{8}415649/,
  matroska: /^1a45dfa3/,
  mpeg: /^000001b[3a]/,
  asf: /^3026b275/,
  flv: /^464c5601/,
  ogg: /^4f676753/,
  gif: /^47494638/,
  y4m: /^595556344d504547/,
};

/** What to do with a file that is not read, where its start gives it away. */
export function advise({ head }: Source): string | undefined {
  const start = head.toString('hex', 0, 12);
  if (/^(fffe5000|feff0050)/.test(start)) return 'It is UTF-16 text. Save it as ASCII or UTF-8.';
  if (!Object.values(VIDEO_STARTS).some((pattern) => pattern.test(start))) return undefined;
  return 'It is a video. Turn it into a folder of frames: ffmpeg -i <video> <folder>/%06d.png';
}
