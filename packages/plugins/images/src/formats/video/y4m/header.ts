// YUV4MPEG2, as mjpegtools' yuv4mpeg(5) defines it, with the deeper samples that ffmpeg adds.

import { damagedFile, type Size, type Source, truncatedFile } from '@stripline/core/sdk';
import { unsupported } from '../../faults.ts';
import { parseRate, type Rate } from '../options.ts';

export interface Header extends Size {
  readonly bytes: number;
  readonly rate: Rate | undefined;
  readonly bits: number;
  /** How many pixels share a chroma sample, across and down. Grey has none. */
  readonly chroma: Size | undefined;
  readonly hasAlpha: boolean;
  readonly isFullRange: boolean;
}

const CHROMA: Readonly<Record<string, Size>> = {
  411: { width: 4, height: 1 },
  420: { width: 2, height: 2 },
  422: { width: 2, height: 1 },
  444: { width: 1, height: 1 },
};
const COLOUR_SPACE = /^(mono|411|420|422|444)(?:jpeg|mpeg2|paldv|alpha|p?(9|1[0-6]))?$/;

export function parseHeader(source: Source): Header {
  const end = source.head.indexOf('\n');
  if (end < 0 && source.size === source.head.length) throw truncatedFile(source);
  if (end < 0) throw damagedFile(source, 'its header has no end');
  const words = source.head.toString('latin1', 0, end).trim().split(/\s+/).slice(1);
  const tag = (letter: string): string | undefined =>
    words.find((word) => word[0] === letter)?.slice(1);
  const [width, height] = ['W', 'H'].map((letter) => {
    if (/^[1-9]\d{0,8}$/.test(tag(letter) ?? '')) return Number(tag(letter));
    throw damagedFile(source, 'its header gives no width and height');
  });
  const space = tag('C') ?? '420';
  const [, layout, bits = 8] = COLOUR_SPACE.exec(space) ?? [];
  if (!layout) throw unsupported(source, `the colour space ${space}`, 'Convert it with ffmpeg.');
  return {
    width,
    height,
    bytes: end + 1,
    rate: parseRate(tag('F')),
    bits: Number(bits),
    chroma: CHROMA[layout],
    hasAlpha: space === '444alpha',
    isFullRange: words.includes('XCOLORRANGE=FULL'),
  };
}

/** The samples in each plane of a frame. */
export function planeLengths({ width, height, chroma, hasAlpha }: Header): number[] {
  const luma = width * height;
  if (!chroma) return [luma];
  const colour = Math.ceil(width / chroma.width) * Math.ceil(height / chroma.height);
  return [luma, colour, colour, ...(hasAlpha ? [luma] : [])];
}
