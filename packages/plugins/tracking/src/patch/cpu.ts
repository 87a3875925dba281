// WebAssembly has no gather, so this is scalar code over tables of taps.

import { type Image, type Processor, times } from '@stripline/core/sdk';
import {
  defineRoutine,
  type FunctionBuilder,
  type Int,
  type Pointer,
} from '@stripline/core/vector';
import { createPatches, type PatchInput, tapsOf } from './sampling.ts';

const TAP_WORDS = 3;
const TAP_BYTES = 4 * TAP_WORDS;

function loadTap(code: FunctionBuilder, table: Pointer, offset: Int): Int[] {
  const tap = code.advance(table, offset);
  return times(TAP_WORDS, (word) => code.loadInt('s32', tap, 4 * word));
}

function blend(code: FunctionBuilder, [before, after]: readonly Int[], weight: Int): Int {
  const rise = code.scalar('mul', code.scalar('sub', after, before), weight);
  return code.scalar('add', code.scalar('shiftLeft', before, 8), rise);
}

/** Each window's taps are those of its columns, and then those of its rows. */
const program = defineRoutine((code) => {
  const [frame, taps, patches] = times(3, () => code.parameter('pointer'));
  const [stride, width, height, windows] = times(4, () => code.parameter('int'));
  const [columnBytes, rowBytes] = [width, height].map((count) =>
    code.scalar('mul', count, TAP_BYTES),
  );
  const windowBytes = code.scalar('add', columnBytes, rowBytes);
  const to = code.variable(patches);
  code.for(columnBytes, windowBytes, TAP_BYTES, (rowTap) => {
    code.for(0, windows, 1, (window) => {
      const own = code.advance(taps, code.scalar('mul', window, windowBytes));
      const [top, bottom, down] = loadTap(code, own, rowTap);
      const rows = [top, bottom].map((y) => code.advance(frame, code.scalar('mul', y, stride)));
      code.for(0, columnBytes, TAP_BYTES, (columnTap) => {
        const [left, right, across] = loadTap(code, own, columnTap);
        const along = rows.map((row) =>
          blend(
            code,
            [left, right].map((x) => code.loadInt('u8', code.advance(row, x))),
            across,
          ),
        );
        const rounded = code.scalar('add', blend(code, along, down), 2 ** 15);
        code.storeInt('u8', code.scalar('shiftRight', rounded, 16), to);
        code.assign(to, code.advance(to, 1));
      });
    });
  });
});

export async function patchesOnCpu(input: PatchInput, processor: Processor): Promise<Image> {
  const { frame, size, windows } = input;
  const taps: number[] = [];
  for (const { x, y } of windows) {
    for (const tap of tapsOf(x, size.width, frame.width)) taps.push(...tap);
    for (const tap of tapsOf(y, size.height, frame.height)) taps.push(...tap);
  }
  const patches = createPatches(input);
  await processor.vector(program, {
    inputs: [frame.data, new Int32Array(taps)],
    outputs: [patches.data],
    numbers: [frame.width, size.width, size.height, windows.length],
  });
  return patches;
}
