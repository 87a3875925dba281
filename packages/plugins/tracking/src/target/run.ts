import {
  ClipMeter,
  type Frames,
  type Image,
  inputError,
  type OperationContext,
  type Size,
  type Steps,
} from '@stripline/core/sdk';
import { type Box, Canvas, COLOURS, moved, overlapOf } from '@stripline/plugin-images';
import { startDeep } from '../deep/deep.ts';
import { startDsst } from '../dsst/dsst.ts';
import type { TrackParameters } from '../operations/track.ts';
import { boxFrom, Score } from './score.ts';
import type { Sighting, Tracker } from './tracker.ts';

const METHODS = { dsst: startDsst, deep: startDeep };

/** To two decimals, as it is written. */
function rowOf({ x, y, width, height }: Box): number[] {
  return [x, y, width, height].map((value) => Number(value.toFixed(2)) || 0);
}

function checkInside(box: Box, { width, height }: Size): void {
  if (overlapOf(box, { x: 1, y: 1, width, height }) > 0) return;
  const message = `--box ${rowOf(box).join()} lies outside the frame, which is ${width}x${height}.`;
  throw inputError(
    'bad-parameter',
    message,
    "Give the target's top left pixel, from 1, and then its width and height.",
  );
}

function draw(
  frame: Image,
  number: number,
  { box, confidence }: Sighting,
  truth: Box | undefined,
): Image {
  const canvas = new Canvas(frame);
  if (truth) canvas.outline(moved(truth, -1, -1), COLOURS.green);
  return canvas
    .outline(moved(box, -1, -1), COLOURS.red)
    .caption(`Frame ${number}  peak ${confidence.toFixed(2)}`).image;
}

export async function* followTarget(
  video: Frames,
  params: TrackParameters,
  context: OperationContext,
): Steps {
  const score = params.truth === undefined ? undefined : await Score.against(params.truth, context);
  const meter = new ClipMeter();
  let tracker: Tracker | undefined;
  let [finalBox, confidences] = [[] as number[], 0];
  const sight = async (frame: Image): Promise<Sighting> => {
    if (tracker) return tracker.follow(frame);
    const box = boxFrom(params.box);
    checkInside(box, frame);
    tracker = await METHODS[params.method](frame, box, params, context);
    return { box, confidence: 1 };
  };
  for await (const frame of video) {
    const sighting = await meter.time([frame], () => sight(frame));
    const { frames: number } = meter.figures;
    finalBox = rowOf(sighting.box);
    // The first box was given, so it says nothing of the tracker's confidence.
    if (number > 1) confidences += sighting.confidence;
    const truth = score?.add(boxFrom(finalBox));
    yield {
      output: [finalBox],
      preview: context.wants('preview') ? draw(frame, number, sighting, truth) : undefined,
    };
  }
  const meanConfidence = meter.figures.frames > 1 ? confidences / (meter.figures.frames - 1) : 1;
  return {
    ...meter.figures,
    method: params.method,
    finalBox,
    meanConfidence,
    ...score?.finish(context),
  };
}
