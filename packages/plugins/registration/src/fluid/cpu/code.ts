// What the programs share: scalar shorthand, and the layout of the arrays.

import { times } from '@stripline/core/sdk';
import type { FunctionBuilder, Int, Pointer } from '@stripline/core/vector';

/** Rows are padded to the widest vector, so that a job can change tier as it runs. */
export const ROW_ALIGNMENT = 64;

export type Count = Int | number;

/** The sizes that every program is given. Pitches are in bytes, and all arrays share them. */
export const LAYOUT = ['width', 'height', 'depth', 'rowPitch', 'slicePitch', 'planePitch'] as const;
export type Layout<Size = Int> = Readonly<Record<(typeof LAYOUT)[number], Size>>;

export function layoutOf([width, height, depth = 1]: readonly number[]): Layout<number> {
  const rowPitch = Math.ceil((4 * width) / ROW_ALIGNMENT) * ROW_ALIGNMENT;
  // Slices a power of two apart would all fall in the same few sets of the cache.
  const slicePitch = rowPitch * (height | 1);
  return { width, height, depth, rowPitch, slicePitch, planePitch: slicePitch * depth };
}

export function pointers(code: FunctionBuilder, count: number): Pointer[] {
  return times(count, () => code.parameter('pointer'));
}

/** A pointer moved by a sum of products, such as `[y, rowPitch], [z, slicePitch]`. */
export function offset(code: FunctionBuilder, base: Pointer, ...terms: [Count, Count][]): Pointer {
  return terms.reduce(
    (at, [count, pitch]) => code.advance(at, code.scalar('mul', count, pitch)),
    base,
  );
}

/** `index + step`, clamped to 0 .. `length - 1`. */
export function within(code: FunctionBuilder, index: Int, step: number, length: Int): Int {
  const atLeastZero = code.scalar('max', code.scalar('add', index, step), 0);
  return code.scalar('min', atLeastZero, code.scalar('sub', length, 1));
}

/** Visits the byte offset of each vector of a row. */
export function eachVector(code: FunctionBuilder, bytes: Count, visit: (at: Int) => void): void {
  code.for(0, bytes, code.vectorBytes, visit);
}
