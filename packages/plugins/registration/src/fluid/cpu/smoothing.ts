// The recursive Gaussian. A line is a chain of dependent steps, so lanes run across many lines.

import { times } from '@stripline/core/sdk';
import {
  defineProgram,
  type FunctionBuilder,
  type Int,
  type Pointer,
  type ProgramBuilder,
  type ProgramSource,
  type Vector,
  type VectorFunction,
} from '@stripline/core/vector';
import { GAIN_BITS } from '../arithmetic.ts';
import { eachVector, LAYOUT, offset, ROW_ALIGNMENT, within } from './code.ts';

/** Rows are swept along x so many at a time, which is enough to hide a step's latency. */
export const BLOCK_ROWS = 32;
export const BLOCK_PITCH = 4 * BLOCK_ROWS;
/** How many rows ahead a sweep asks for memory. */
const LOOKAHEAD = 2;

/** Below this gain, which is to say for all but the least smoothing, 16-bit products serve. */
export const NARROW_GAINS = 2 ** (GAIN_BITS - 1);

/** Gives the step of the recursion: the next result, from the last one and the next sample. */
function stepOf(
  code: FunctionBuilder,
  gain: Int,
  isNarrow: boolean,
): (previous: Vector, sample: Vector) => Vector {
  const gains = code.splat('s32', gain);
  const forHigh = code.reinterpret('s16', code.shift('shiftLeft', gains, 16));
  const forLow = code.reinterpret('u16', code.shift('shiftLeft', gains, 1));
  return (previous, sample) => {
    const rise = code.apply('sub', sample, previous);
    if (!isNarrow) return code.apply('add', previous, code.sumProducts([[rise, gains]], GAIN_BITS));
    // Only the low half's product has a fraction. It is taken doubled, and an average rounds it.
    const high = code.dot(code.reinterpret('s16', rise), forHigh);
    const doubled = code.apply('mulHigh', code.reinterpret('u16', rise), forLow);
    const low = code.reinterpret('s32', code.apply('average', doubled, code.splat('u16', 0)));
    return code.apply('add', code.apply('add', previous, high), low);
  };
}

/** Smooths lines that lie side by side in `bytes` bytes, with their samples `pitch` apart. */
function writeSweeps(program: ProgramBuilder, isNarrow: boolean): VectorFunction {
  return program.function((code) => {
    const start = code.parameter('pointer');
    const { bytes, pitch, length, gain, passes } = code.parameters('int', [
      'bytes',
      'pitch',
      'length',
      'gain',
      'passes',
    ]);
    const follow = stepOf(code, gain, isNarrow);
    const previous = code.variable(start);
    const sweep = (stride: Int): void =>
      code.for(1, length, 1, () => {
        const current = code.advance(previous, stride);
        const later = offset(code, current, [LOOKAHEAD, stride]);
        code.for(0, bytes, ROW_ALIGNMENT, (at) => {
          const [from, to] = [previous, current].map((row) => code.advance(row, at));
          for (let shift = 0; shift < ROW_ALIGNMENT; shift += code.vectorBytes) {
            code.store(
              follow(code.load('s32', from, shift), code.load('s32', to, shift)),
              to,
              shift,
            );
          }
          code.prefetch(code.advance(later, at));
        });
        code.assign(previous, current);
      });
    code.for(0, passes, 1, () => [pitch, code.scalar('sub', 0, pitch)].forEach(sweep));
  });
}

/** Smooths a transposed block with its results in registers, and meanwhile asks for the next block. */
function writeBlockSweeps(program: ProgramBuilder, isNarrow: boolean): VectorFunction {
  return program.function((code) => {
    const { start, next } = code.parameters('pointer', ['start', 'next']);
    const { length, gain, passes } = code.parameters('int', ['length', 'gain', 'passes']);
    const follow = stepOf(code, gain, isNarrow);
    const [current, soon] = [start, next].map((pointer) => code.variable(pointer));
    const shifts = times(BLOCK_PITCH / code.vectorBytes, (index) => index * code.vectorBytes);
    const results = shifts.map((shift) => code.variable(code.load('s32', start, shift)));
    const sweep = (stride: number): void =>
      code.for(1, length, 1, () => {
        code.assign(current, code.advance(current, stride));
        results.forEach((result, index) => {
          code.assign(result, follow(result, code.load('s32', current, shifts[index])));
          code.store(result, current, shifts[index]);
        });
        code.prefetch(soon);
        code.assign(soon, code.advance(soon, BLOCK_PITCH / 2));
      });
    code.for(0, passes, 1, () => [BLOCK_PITCH, -BLOCK_PITCH].forEach(sweep));
  });
}

/** Transposes a square of vectors: each 4 x 4 block in place, as every processor does cheaply, then the blocks. */
function transposed(code: FunctionBuilder, rows: readonly Vector[]): Vector[] {
  const lanes = rows.length;
  const zip = (square: readonly Vector[]): Vector[] =>
    times(lanes, (row) => {
      const upper = (row & ~3) + ((row & 3) >> 1);
      const sourceOf = (lane: number): number =>
        (lane & ~3) + 2 * (row & 1) + ((lane & 3) >> 1) + lanes * (lane & 1);
      return code.shuffle(square[upper], square[upper + 2], sourceOf);
    });
  const swap = (square: readonly Vector[], side: number): Vector[] =>
    times(lanes, (row) => {
      const sourceOf = (lane: number): number =>
        (lane & ~side) + (row & side) + (lane & side ? lanes : 0);
      return code.shuffle(square[row & ~side], square[row | side], sourceOf);
    });
  return [4, 8].filter((side) => side < lanes).reduce(swap, zip(zip(rows)));
}

/** Moves a block of rows into the scratch as columns, or back. The last row stands in for any missing. */
function writeTranspose(program: ProgramBuilder, way: 'out' | 'back'): VectorFunction {
  return program.function((code) => {
    const { block, scratch } = code.parameters('pointer', ['block', 'scratch']);
    const { count, rowPitch } = code.parameters('int', ['count', 'rowPitch']);
    const lanes = code.laneCount('s32');
    code.for(0, BLOCK_ROWS, lanes, (first) => {
      const rows = times(lanes, (row) =>
        offset(code, block, [within(code, first, row, count), rowPitch]),
      );
      eachVector(code, rowPitch, (at) => {
        const square = offset(code, scratch, [first, 4], [at, BLOCK_ROWS]);
        const inRows = rows.map((row): [Pointer, number] => [code.advance(row, at), 0]);
        const inColumns = times(lanes, (column): [Pointer, number] => [
          square,
          column * BLOCK_PITCH,
        ]);
        const [from, to] = way === 'out' ? [inRows, inColumns] : [inColumns, inRows];
        const vectors = from.map((place) => code.load('s32', ...place));
        transposed(code, vectors).forEach((vector, index) => code.store(vector, ...to[index]));
      });
    });
  });
}

/** Sweeps along x and then y in one slice of one component, or along x in one block of a plane. */
export function rowsProgram(axes: number, isNarrow: boolean): ProgramSource {
  return defineProgram((program) => {
    const [sweeps, blockSweeps] = [
      writeSweeps(program, isNarrow),
      writeBlockSweeps(program, isNarrow),
    ];
    const [out, back] = [writeTranspose(program, 'out'), writeTranspose(program, 'back')];
    program.function((code) => {
      const { velocity, scratch } = code.parameters('pointer', ['velocity', 'scratch']);
      const { width, height, rowPitch, slicePitch, planePitch } = code.parameters('int', LAYOUT);
      const { gain, passes, part } = code.parameters('int', ['gain', 'passes', 'part']);
      const sweepBlock = (slice: Pointer, first: Int): void => {
        const [block, count] = [
          offset(code, slice, [first, rowPitch]),
          code.scalar('sub', height, first),
        ];
        code.call(out, block, scratch, count, rowPitch);
        code.call(
          blockSweeps,
          scratch,
          offset(code, block, [BLOCK_ROWS, rowPitch]),
          width,
          gain,
          passes,
        );
        code.call(back, block, scratch, count, rowPitch);
      };
      code.for(0, axes, 1, (component) => {
        const plane = offset(code, velocity, [component, planePitch]);
        if (axes === 2) return sweepBlock(plane, code.scalar('mul', part, BLOCK_ROWS));
        const slice = offset(code, plane, [part, slicePitch]);
        code.for(0, height, BLOCK_ROWS, (first) => sweepBlock(slice, first));
        code.call(sweeps, slice, rowPitch, rowPitch, height, gain, passes);
      });
    });
  });
}

/** Sweeps along the last axis, in a bundle of lines thin enough to be in the cache on the way back. */
export function lastAxisProgram(isNarrow: boolean): ProgramSource {
  return defineProgram((program) => {
    const sweeps = writeSweeps(program, isNarrow);
    program.function((code) => {
      const velocity = code.parameter('pointer');
      const { axes, planePitch, pitch, length, span, bundle, gain, passes, part } = code.parameters(
        'int',
        ['axes', 'planePitch', 'pitch', 'length', 'span', 'bundle', 'gain', 'passes', 'part'],
      );
      const first = code.scalar('mul', part, bundle);
      const bytes = code.scalar('min', bundle, code.scalar('sub', span, first));
      code.for(0, axes, 1, (component) => {
        const start = offset(code, velocity, [component, planePitch], [first, 1]);
        code.call(sweeps, start, bytes, pitch, length, gain, passes);
      });
    });
  });
}
