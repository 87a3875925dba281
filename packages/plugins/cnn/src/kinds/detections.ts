import { defineKind, type Size } from '@stripline/core/sdk';

/** One object that `detect` found. */
export interface Detection {
  /** From 1, in a video. */
  readonly frame?: number;
  readonly classId: number;
  readonly label: string;
  readonly score: number;
  /** In the picture's pixels, from 0. It may reach outside. */
  readonly box: readonly [x: number, y: number, width: number, height: number];
}

/** A picture's size, and its objects by falling score. */
export interface Detections extends Size {
  readonly detections: readonly Detection[];
}

/** The output of `detect`: a picture's detections, or a stream of each frame's. */
export const detectionsKind = defineKind<Detections | AsyncIterable<Detections>>({
  name: 'detections',
  findFault: (value) =>
    Array.isArray(Object(value).detections) || Symbol.asyncIterator in Object(value)
      ? undefined
      : 'it has no detections',
});
