// Layers in memory, a bit to a cell.

import type { Size } from '@stripline/core/sdk';

/**
 * Rows of whole words, with the leftmost cell in the lowest bit. At least two clear bits follow each
 * row, so that a template reads 0 beside the array.
 */
export type Plane = Uint32Array;

/** Planes by their layer's number. An absent one is clear. */
export type Layers = readonly (Plane | undefined)[];

export interface Area extends Size {
  readonly x: number;
  readonly y: number;
}

/** The cells (x + u step, y + v step) of some rows of words. */
export interface Lattice {
  readonly words: Uint32Array;
  readonly stride: number;
  readonly x: number;
  readonly y: number;
  readonly step: number;
}

export const WORD_BITS = 32;
const GUARD_BITS = 2;
/** The words in the widest vector. */
export const VECTOR_WORDS = 16;

/** Rounds a number of words up to whole vectors. */
export function inVectors(words: number): number {
  return VECTOR_WORDS * Math.ceil(words / VECTOR_WORDS);
}

/** The words in a row. Long rows are whole vectors, so that the rows above and below are aligned. */
export function strideOf(width: number): number {
  const words = Math.ceil((width + GUARD_BITS) / WORD_BITS);
  return words > 3 * VECTOR_WORDS ? inVectors(words) : words;
}

export function createPlane({ width, height }: Size): Plane {
  return new Uint32Array(strideOf(width) * height);
}

/** A plane with anything in it, for a caller that writes every word. */
export function reservePlane({ width, height }: Size): Plane {
  return new Uint32Array(Buffer.allocUnsafeSlow(4 * strideOf(width) * height).buffer);
}

export function wholeOf({ width, height }: Size): Area {
  return { x: 0, y: 0, width, height };
}

export function latticeOf(plane: Plane, { width }: Size, { x = 0, y = 0, step = 1 } = {}): Lattice {
  return { words: plane, stride: strideOf(width), x, y, step };
}

/** Sets the cells from `start` up to `end` of the row that begins at word `row`. */
function fillRun(words: Uint32Array, row: number, start: number, end: number): void {
  for (let x = start; x < end; x = (x | 31) + 1) {
    words[row + (x >> 5)] |= (-1 >>> (WORD_BITS - Math.min(WORD_BITS, end - x))) << x;
  }
}

/** One row of a plane, set in the columns of `area`. */
export function columnMask({ width }: Size, area: Pick<Area, 'x' | 'width'>): Uint32Array {
  const mask = new Uint32Array(strideOf(width));
  fillRun(mask, 0, area.x, area.x + area.width);
  return mask;
}

/** Copies as many cells at a time as lie in one word on both sides. */
export function copyCells(from: Lattice, to: Lattice, { width, height }: Size): void {
  const longest = from.step === 1 && to.step === 1 ? WORD_BITS : 1;
  for (let v = 0; v < height; v++) {
    const fromRow = (from.y + v * from.step) * from.stride;
    const toRow = (to.y + v * to.step) * to.stride;
    for (let u = 0, count = 0; u < width; u += count) {
      const fromX = from.x + u * from.step;
      const toX = to.x + u * to.step;
      count = Math.min(longest, width - u, WORD_BITS - (fromX & 31), WORD_BITS - (toX & 31));
      const mask = (-1 >>> (WORD_BITS - count)) << toX;
      const bits = (from.words[fromRow + (fromX >> 5)] >>> fromX) << toX;
      const at = toRow + (toX >> 5);
      to.words[at] = (to.words[at] & ~mask) | (bits & mask);
    }
  }
}

/** `plane`, cleared outside `area`. */
export function confine(plane: Plane, size: Size, area: Area): Plane {
  if (area.width === size.width && area.height === size.height) return plane;
  const confined = createPlane(size);
  copyCells(latticeOf(plane, size, area), latticeOf(confined, size, area), area);
  return confined;
}
