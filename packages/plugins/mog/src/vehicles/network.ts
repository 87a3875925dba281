// Vehicles as a YOLO model finds them.

import {
  type ClipMeter,
  type Frames,
  inputError,
  type OperationContext,
} from '@stripline/core/sdk';
import {
  type Detection as Labelled,
  type DetectorOptions,
  openDetector,
} from '@stripline/plugin-cnn';
import { overlapOf } from '@stripline/plugin-images';
import type { Detection, Findings } from './detections.ts';
import type { NetworkParameters } from './network-parameters.ts';

type ModelOptions = NetworkParameters & Pick<DetectorOptions, 'model' | 'weights'>;

const VEHICLE = /^(car|bus|truck|motorbike|motorcycle)$/i;
/** The vehicles among COCO's 80 classes, and among VOC's 20. */
const USUAL_CLASSES = new Map([
  [80, [2, 3, 5, 7]],
  [20, [5, 6, 13]],
]);
const MOST_OVERLAP = 0.45;

function vehicleClasses(labels: readonly string[], { model, names }: ModelOptions): number[] {
  const classes = names
    ? [...labels.keys()].filter((classId) => VEHICLE.test(labels[classId]))
    : (USUAL_CLASSES.get(labels.length) ?? []);
  if (classes.length > 0) return classes;
  const message = names
    ? `${names.name} names no vehicle.`
    : `${model.name} has ${labels.length} classes, so they are neither COCO's nor VOC's.`;
  throw inputError('wrong-names', message, 'Give --names, with car, bus, truck or motorbike.');
}

const rounded = (value: number): number => Number(value.toFixed(2)) || 0;

/** Takes boxes by falling score. What is called both a car and a truck is one vehicle. */
function distinct(found: readonly Labelled[]): Detection[] {
  const kept: Detection[] = [];
  for (const { box, score } of found) {
    const [x, y, width, height] = [box[0] + 1, box[1] + 1, box[2], box[3]].map(rounded);
    const vehicle = { x, y, width, height, confidence: rounded(score) };
    if (kept.every((other) => overlapOf(other, vehicle) <= MOST_OVERLAP)) kept.push(vehicle);
  }
  return kept.toSorted((a, b) => a.y - b.y || a.x - b.x);
}

export async function* findByNetwork(
  video: Frames,
  parameters: ModelOptions,
  context: OperationContext,
  meter: ClipMeter,
): AsyncGenerator<Findings> {
  const { minScore: threshold, activations: precision } = parameters;
  const detector = await openDetector({ ...parameters, threshold, precision, nms: 1 }, context);
  const classes = vehicleClasses(detector.labels, parameters);
  for await (const frame of video) {
    const found = await meter.time([frame], () => detector.detect(frame));
    yield { frame, detections: distinct(found.filter(({ classId }) => classes.includes(classId))) };
  }
}
