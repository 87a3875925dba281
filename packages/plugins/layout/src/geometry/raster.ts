// Samples polygons at the centres of pixels. A centre on a left or bottom edge is inside.

import type { Size } from '@stripline/core/sdk';
import type { Box } from './box.ts';
import { merge } from './merge.ts';
import type { Polygons } from './polygons.ts';
import { side } from './predicates.ts';
import { tidy } from './rounding.ts';

/** Pixels over a layout. Lengths are in database units, and may be decimal fractions of them. */
export interface Grid extends Size {
  readonly left: number;
  readonly bottom: number;
  readonly pixel: number;
}

/** Rows of a grid. Row 0 is the top. */
export interface Band {
  readonly firstRow: number;
  readonly rows: number;
}

/** A bit a pixel. Column `x` is bit `x % 32` of word `x >> 5` of its row; spare bits are 0. */
export interface Bitmap extends Size {
  readonly wordsPerRow: number;
  readonly words: Uint32Array;
}

/** The grid that covers a box, widened to multiples of the pixel and then by `margin` pixels. */
export function gridAround(box: Box, pixel: number, margin = 0): Grid {
  const [left, bottom] = [0, 1].map((at) => Math.floor(tidy(box[at] / pixel)) - margin);
  const [right, top] = [2, 3].map((at) => Math.ceil(tidy(box[at] / pixel)) + margin);
  const size = { width: right - left, height: top - bottom };
  return { left: tidy(left * pixel), bottom: tidy(bottom * pixel), pixel, ...size };
}

/** The grid in a unit so fine that every pixel's centre has whole coordinates. */
function centresOf({ left, bottom, pixel }: Grid) {
  const makesWhole = (scale: number): boolean =>
    [left, bottom, pixel / 2].every((length) => Number.isInteger(tidy(length * scale)));
  const scale = [1, 2, 20, 200, 2000].find(makesWhole) ?? 20_000;
  const [x, y, step] = [left + pixel / 2, bottom + pixel / 2, pixel].map((length) =>
    Math.round(length * scale),
  );
  return { scale, x, y, step };
}

/** Flips, in each row that an edge crosses, the first pixel on it or to its right. */
function markCrossings({ points, ringStarts }: Polygons, grid: Grid, band: Band, bitmap: Bitmap) {
  const { scale, x, y, step } = centresOf(grid);
  const { words, wordsPerRow } = bitmap;
  // Levels count rows upwards.
  const topLevel = grid.height - 1 - band.firstRow;

  function mark(low: number, high: number): void {
    const [x0, y0] = [points[low] * scale - x, points[low + 1] * scale - y];
    const [x1, y1] = [points[high] * scale - x, points[high + 1] * scale - y];
    const start = Math.max(Math.ceil(y0 / step), topLevel + 1 - band.rows);
    const end = Math.min(Math.ceil(y1 / step), topLevel + 1);
    const slope = (x1 - x0) / (y1 - y0);
    for (let level = start; level < end; level++) {
      let column = Math.round((x0 + (level * step - y0) * slope) / step);
      const isLeft =
        slope === 0 ? column * step < x0 : side(x0, y0, x1, y1, column * step, level * step) > 0;
      column = Math.max(0, column + Number(isLeft));
      if (column >= grid.width) continue;
      words[(topLevel - level) * wordsPerRow + (column >>> 5)] ^= 1 << (column & 31);
    }
  }

  for (let ring = 0; ring + 1 < ringStarts.length; ring++) {
    const end = ringStarts[ring + 1];
    for (let from = end - 2, to = ringStarts[ring]; to < end; from = to, to += 2) {
      if (points[from + 1] < points[to + 1]) mark(from, to);
      if (points[from + 1] > points[to + 1]) mark(to, from);
    }
  }
}

/** Replaces each bit by the parity of those up to it in its row. */
function fillBetweenMarks({ words, wordsPerRow, width }: Bitmap): void {
  for (let row = 0; row < words.length; row += wordsPerRow) {
    let carry = 0;
    for (let at = row; at < row + wordsPerRow; at++) {
      let word = words[at] | 0;
      if (word !== 0) for (let shift = 1; shift < 32; shift *= 2) word ^= word << shift;
      word ^= carry;
      words[at] = word;
      carry = word >> 31;
    }
    words[row + wordsPerRow - 1] &= -1 >>> (-width & 31);
  }
}

/** The whole grid, or one band of it. For several bands, `merge` the polygons first. */
export function rasterize(
  polygons: Polygons,
  grid: Grid,
  band: Band = { firstRow: 0, rows: grid.height },
): Bitmap {
  const wordsPerRow = Math.ceil(grid.width / 32);
  const words = new Uint32Array(wordsPerRow * band.rows);
  const bitmap = { width: grid.width, height: band.rows, wordsPerRow, words };
  markCrossings(merge(polygons), grid, band, bitmap);
  fillBetweenMarks(bitmap);
  return bitmap;
}

/** A byte a pixel, 255 inside; and how many those are. */
export function unpackBitmap({ width, height, wordsPerRow, words }: Bitmap) {
  const data = new Uint8Array(width * height);
  let setPixels = 0;
  for (let row = 0; row < height; row++) {
    for (let word = 0; word < wordsPerRow; word++) {
      for (let bits = words[row * wordsPerRow + word] | 0; bits !== 0; bits &= bits - 1) {
        data[row * width + 32 * word + 31 - Math.clz32(bits & -bits)] = 255;
        setPixels++;
      }
    }
  }
  return { data, setPixels };
}
