import { createWriteStream } from 'node:fs';
import { pipeline } from 'node:stream/promises';
import { defineFormat } from '@stripline/core/sdk';
import { type Detections, detectionsKind } from '../kinds/detections.ts';

/** One object for all the pictures, with a detection to a line. */
async function* textOf(
  pictures: Iterable<Detections> | AsyncIterable<Detections>,
): AsyncGenerator<string> {
  let [isFirst, separator] = [true, ''];
  for await (const { width, height, detections } of pictures) {
    if (isFirst) yield `{"width":${width},"height":${height},"detections":[`;
    isFirst = false;
    for (const detection of detections) {
      yield `${separator}\n${JSON.stringify(detection)}`;
      separator = ',';
    }
  }
  yield `${isFirst ? '{"detections":[' : ''}\n]}\n`;
}

export const detectionsFormat = defineFormat({
  name: 'detections as JSON',
  kind: detectionsKind,
  extensions: ['.json'],
  write: (value, { path }) =>
    pipeline(textOf('detections' in value ? [value] : value), createWriteStream(path)),
});
