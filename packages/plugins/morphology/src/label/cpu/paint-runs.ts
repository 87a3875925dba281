// Writes numbered runs as pixels. A run is painted in whole strokes, and a stroke of background
// after it wipes what overshot, so a short run takes no branch.

import type { FunctionBuilder, Int, Pointer, Vector } from '@stripline/core/vector';
import {
  edgesOf,
  forEachVector,
  INT_BYTES,
  parentOf,
  type RowRuns,
  type Workspace,
} from './workspace.ts';

export const STROKE_PIXELS = 16;

export interface Painter extends Workspace {
  /** A row of s32 and a stroke more. It is all background between rows. */
  readonly canvas: Pointer;
}

const bytesTo = (code: FunctionBuilder, x: Int): Int => code.scalar('mul', x, INT_BYTES);

function stroke(code: FunctionBuilder, { canvas }: Painter, x: Int, value: Vector): void {
  const start = code.advance(canvas, bytesTo(code, x));
  for (let offset = 0; offset < STROKE_PIXELS * INT_BYTES; offset += code.vectorBytes) {
    code.store(value, start, offset);
  }
}

export function paintRow(
  code: FunctionBuilder,
  painter: Painter,
  runs: RowRuns,
  row: Pointer,
): void {
  const background = code.splat('s32', 0);
  code.for(runs.first, runs.end, INT_BYTES, (run) => {
    const edges = edgesOf(code, painter, run);
    const end = code.loadInt('s32', edges, INT_BYTES);
    const number = code.splat('s32', parentOf(code, painter, run));
    code.for(code.loadInt('s32', edges), end, STROKE_PIXELS, (x) =>
      stroke(code, painter, x, number),
    );
    stroke(code, painter, end, background);
  });
  const lanes = code.laneCount('s32');
  forEachVector(code, painter.width, lanes, (x) => {
    const offset = bytesTo(code, x);
    code.store(code.load('s32', code.advance(painter.canvas, offset)), code.advance(row, offset));
  });
  code.for(0, painter.width, STROKE_PIXELS, (x) => stroke(code, painter, x, background));
}
