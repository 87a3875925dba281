// A strip is one window, or as many of its columns as the engine's lines hold. Only the rows that
// a sample touches are sent, each once, with the frame's border already replicated.

import { controlWords, type EnginePort, type Image, type Strip, times } from '@stripline/core/sdk';
import {
  type Axis,
  createPatches,
  fractionAt,
  type PatchInput,
  pixelAt,
  POSITION_ONE,
  type Window,
  within,
} from '../sampling.ts';
import { TABLE } from './registers.ts';

function rowsTouched(axis: Axis, samples: number): number[] {
  const pixels = times(samples, (index) => pixelAt(axis, index));
  return [...new Set(pixels.flatMap((pixel) => [pixel, pixel + 1]))];
}

function controlWordsOf({ x, y }: Window, columns: number, rows: number, span: number): number[] {
  return controlWords(TABLE, {
    lastSourceColumn: span - 1,
    lastColumn: columns - 1,
    lastRow: rows - 1,
    startX: fractionAt(x, 0),
    stepX: Math.floor(x.step / POSITION_ONE),
    stepXFraction: x.step % POSITION_ONE,
    startY: fractionAt(y, 0),
    stepY: Math.floor(y.step / POSITION_ONE),
    stepYFraction: y.step % POSITION_ONE,
  });
}

/** The strip for `columns` columns of a window, which go to `left` in the patches. */
function stripOf(
  frame: Image,
  window: Window,
  columns: number,
  patches: Image,
  left: number,
): Strip {
  const first = pixelAt(window.x, 0);
  const span = pixelAt(window.x, columns - 1) + 2 - first;
  const source = rowsTouched(window.y, patches.height).flatMap((y) => {
    const row = within(y, frame.height) * frame.width;
    return times(span, (x) => frame.data[row + within(first + x, frame.width)]);
  });
  return {
    controlWords: controlWordsOf(window, columns, patches.height, span),
    input: Uint8Array.from(source),
    outputBytes: columns * patches.height,
    commit(output) {
      for (let y = 0; y < patches.height; y++) {
        patches.data.set(output.subarray(y * columns, (y + 1) * columns), y * patches.width + left);
      }
    },
  };
}

export async function patchesOnBoard(
  input: PatchInput,
  port: EnginePort<'addressBits'>,
): Promise<Image> {
  const { frame, size, windows } = input;
  const patches = createPatches(input);
  const lineLength = 2 ** port.shape.addressBits;
  function* strips(): Generator<Strip> {
    for (const [index, { x, y }] of windows.entries()) {
      // The span is one pixel more than the samples cover, and one more for the first fraction.
      const most = 1 + Math.floor(((lineLength - 2) * POSITION_ONE) / x.step);
      for (let first = 0; first < size.width; first += most) {
        const tile = { x: { ...x, start: x.start + first * x.step }, y };
        yield stripOf(
          frame,
          tile,
          Math.min(most, size.width - first),
          patches,
          index * size.width + first,
        );
      }
    }
  }
  await port.stream([], strips());
  return patches;
}
