import {
  ClipMeter,
  type Frames,
  type Image,
  type OperationContext,
  type Outcome,
  type Steps,
  streamOutcome,
} from '@stripline/core/sdk';
import { Canvas, checkedFrames, COLOURS } from '@stripline/plugin-images';
import type { Detection } from '../kinds/detections.ts';
import type { DetectParameters } from '../operations/detect.ts';
import { Detector } from './detector.ts';

const PALETTE = [COLOURS.green, COLOURS.yellow, COLOURS.blue, COLOURS.red, COLOURS.white];

/** The strongest are drawn last, so their labels stay whole. */
function draw(picture: Image, detections: readonly Detection[]): Canvas {
  const canvas = new Canvas(picture);
  const within = (value: number, side: number): number => Math.min(Math.max(value, 0), side - 1);
  for (const { classId, label, score, box } of detections.toReversed()) {
    const [x, right] = [box[0], box[0] + box[2]].map((edge) => within(edge, picture.width));
    const [y, bottom] = [box[1], box[1] + box[3]].map((edge) => within(edge, picture.height));
    const colour = PALETTE[classId % PALETTE.length];
    canvas
      .outline({ x, y, width: right - x + 1, height: bottom - y + 1 }, colour)
      .labelAbove(`${label} ${Math.round(100 * score)}%`, { x, y }, colour);
  }
  return canvas;
}

async function* overFrames(video: Frames, detector: Detector, context: OperationContext): Steps {
  const meter = new ClipMeter();
  const all: Detection[] = [];
  for await (const picture of checkedFrames('detect', video)) {
    const found = await meter.time([picture], () => detector.detect(picture));
    const { frames: frame, width, height } = meter.figures;
    const detections = found.map((detection) => ({ frame, ...detection }));
    for (const detection of detections) all.push(detection);
    yield {
      output: { width, height, detections },
      preview: context.wants('preview')
        ? draw(picture, found).caption(`Frame ${frame}`).image
        : undefined,
    };
  }
  return { ...meter.figures, count: all.length, ...detector.figures, detections: all };
}

export async function detectIn(
  picture: Image | Frames,
  parameters: DetectParameters,
  context: OperationContext,
): Promise<Outcome> {
  const detector = await Detector.open(parameters, context);
  if (Symbol.asyncIterator in picture) {
    const outputs = context.wants('preview') ? ['output', 'preview'] : ['output'];
    return streamOutcome(picture, outputs, overFrames(picture, detector, context));
  }
  const detections = await detector.detect(picture);
  return {
    output: { width: picture.width, height: picture.height, detections },
    preview: context.wants('preview') ? draw(picture, detections).image : undefined,
    result: { count: detections.length, ...detector.figures, detections },
  };
}
