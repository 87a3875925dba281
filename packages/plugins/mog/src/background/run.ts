import {
  ClipMeter,
  type Frames,
  type Image,
  type OperationContext,
  type Steps,
} from '@stripline/core/sdk';
import { Canvas, COLOURS } from '@stripline/plugin-images';
import { Segmenter, type SegmentParameters } from './segmenter.ts';

/** Four pixels at a time: the product gathers their low bits in its top byte. */
function countForeground({ data }: Image): number {
  const words = new Int32Array(data.buffer, data.byteOffset, data.length >> 2);
  let count = 0;
  for (let at = 0; at < words.length; at++) {
    count += Math.imul(words[at] & 0x0101_0101, 0x0101_0101) >> 24;
  }
  for (let at = 4 * words.length; at < data.length; at++) count += data[at] & 1;
  return count;
}

export async function* findMasks(
  video: Frames,
  params: SegmentParameters,
  context: OperationContext,
): Steps {
  const meter = new ClipMeter();
  const segmenter = new Segmenter(params, context, meter);
  let [number, foreground] = [0, 0];
  for await (const { frame, mask } of segmenter.masksOf(video)) {
    number++;
    foreground += countForeground(mask);
    const canvas = context.wants('preview') ? new Canvas(frame) : undefined;
    yield {
      output: mask,
      preview: canvas?.tint(mask, COLOURS.red).caption(`Frame ${number}`).image,
    };
  }
  const { frames, width, height, fps } = meter.figures;
  return {
    ...meter.figures,
    foregroundFraction: foreground / (frames * width * height),
    stateBytes: segmenter.stateBytes,
    mpxPerSecond: Number(((fps * width * height) / 1e6).toPrecision(4)),
  };
}
