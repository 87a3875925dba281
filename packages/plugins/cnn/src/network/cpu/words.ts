// Moves 16-bit channels between a plain planar array and the halves of a block's cells. The array
// lies in the workspace, with a tile's room after it, since rows go by whole vectors.

import { times } from '@stripline/core/sdk';
import {
  defineRoutine,
  type FunctionBuilder,
  type Int,
  type Pointer,
  type ProgramSource,
} from '@stripline/core/vector';
import type { Channels } from '../topology.ts';
import { CELL_BYTES } from './arithmetic.ts';
import type { Call } from './calls.ts';
import { type Block, firstPixelOf } from './grid.ts';

const WORD_BYTES = 2;

/** The row's words are the low halves of the cells at `cells`. */
interface Row {
  readonly words: Pointer;
  readonly cells: Pointer;
  readonly width: Int;
}

function overRows(moveRow: (code: FunctionBuilder, row: Row) => void): ProgramSource {
  return defineRoutine((code) => {
    const workspace = code.parameter('pointer');
    const [array, block, planePitch, rowPitch, width, height, first, end] = times(8, () =>
      code.parameter('int'),
    );
    const step = (from: Pointer, count: Int, pitch: Int | number): Pointer =>
      code.advance(from, code.scalar('mul', count, pitch));
    const words = code.variable(code.advance(workspace, array));
    code.for(first, end, 1, (channel) => {
      const pair = code.scalar('shiftRight', channel, 1);
      const half = code.scalar('sub', channel, code.scalar('mul', pair, 2));
      const plane = step(step(code.advance(workspace, block), pair, planePitch), half, WORD_BYTES);
      code.for(0, height, 1, (y) => {
        moveRow(code, { words, cells: step(plane, y, rowPitch), width });
        code.assign(words, step(words, width, WORD_BYTES));
      });
    });
  });
}

function placesAt(code: FunctionBuilder, { words, cells }: Row, x: Int): [Pointer, Pointer] {
  return [
    code.advance(words, code.scalar('mul', x, WORD_BYTES)),
    code.advance(cells, code.scalar('mul', x, CELL_BYTES)),
  ];
}

const PROGRAMS = {
  /** It leaves the other halves, and the margins, as they are. */
  spread: overRows((code, row) => {
    const lanes = code.lanes('s32', (lane) => lane);
    code.for(0, row.width, code.laneCount('s32'), (x) => {
      const [from, to] = placesAt(code, row, x);
      const left = code.splat('s32', code.scalar('sub', row.width, x));
      const mask = code.apply(
        'and',
        code.apply('lessThan', lanes, left),
        code.splat('s32', 0xffff),
      );
      const old = code.load('s32', to);
      const change = code.apply('xor', old, code.load('s32', from, 0, 's16'));
      code.store(code.apply('xor', old, code.apply('and', change, mask)), to);
    });
  }),
  /** What it writes past a row's end, the next row writes over. */
  gather: overRows((code, row) => {
    code.for(0, row.width, code.laneCount('s16'), (x) => {
      const [to, from] = placesAt(code, row, x);
      const [first, second] = times(2, (vector) => {
        const cells = code.load('s32', from, vector * code.vectorBytes);
        return code.shift('shiftRight', code.shift('shiftLeft', cells, 16), 16);
      });
      code.store(code.narrow('s16', first, second), to);
    });
  }),
};

/** `array` is the cell at which the planar array starts. */
export function moveWords(
  way: keyof typeof PROGRAMS,
  block: Block,
  { first, count }: Channels,
  array: number,
): Call {
  const { size, planePitch, rowPitch } = block.grid;
  const places = [array, firstPixelOf(block, 0), planePitch, rowPitch];
  const counts = [size.width, size.height, first, first + count];
  const numbers = [...places.map((cells) => cells * CELL_BYTES), ...counts];
  return { build: PROGRAMS[way], inputs: [], numbers };
}
