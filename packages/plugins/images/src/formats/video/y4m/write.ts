import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { bytesOf, type Frames, type Image, type Target } from '@stripline/core/sdk';
import { framesFor } from '../../../sequences/shape.ts';
import { type Rate, rateFor, type VideoOptions } from '../options.ts';
import { checkPlayable } from '../playable.ts';
import { toPlanes } from './colour.ts';

/** Room for some frames, so that the disk works while the next is computed. */
const BUFFER_BYTES = 1 << 22;

function headerOf({ width, height, channels, type }: Image, rate: Rate): string {
  const grey = `Cmono${type === 'u16' ? 16 : ''} XCOLORRANGE=FULL`;
  const space = channels === 1 ? grey : 'C444 XCOLORRANGE=LIMITED';
  return `YUV4MPEG2 W${width} H${height} F${rate.join(':')} Ip A1:1 ${space}\n`;
}

export async function writeY4m(
  frames: Frames,
  target: Target,
  options: VideoOptions,
): Promise<void> {
  async function* pieces(): AsyncGenerator<string | Uint8Array> {
    let isFirst = true;
    for await (const frame of framesFor(target, frames)) {
      if (isFirst) {
        checkPlayable(frame, target);
        if (frame.channels === 3) {
          target.warn(`${target.name} holds YUV, which rounds the colours.`);
        }
        yield headerOf(frame, rateFor(frames, options));
      }
      isFirst = false;
      yield 'FRAME\n';
      yield bytesOf(frame.channels === 1 ? frame.data : toPlanes(frame));
    }
  }
  await pipeline(pieces, createWriteStream(target.path, { highWaterMark: BUFFER_BYTES }));
}
