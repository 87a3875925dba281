// Distances in whole steps, by a sweep down and a sweep up (Rosenfeld and Pfaltz, "Sequential
// Operations in Digital Picture Processing").

import type { Mask } from '../masks/foreground.ts';

/** The distance of a pixel that no zero pixel has reached. */
export const FAR = 0xffff;

export interface ChamferInput {
  readonly mask: Mask;
  readonly metric: 'l1' | 'chessboard';
  /** Where the CPU form may write. The reference leaves it alone, so that the two can be compared. */
  readonly room: Uint16Array;
}

/** Lowers each distance to one more than that of the neighbours that the sweep has passed. */
function sweep({ mask, metric }: ChamferInput, distances: Uint16Array, step: 1 | -1): void {
  const { width, height } = mask;
  const at = (x: number, y: number): number =>
    x >= 0 && x < width && y >= 0 && y < height ? distances[y * width + x] : FAR;
  for (let y = step > 0 ? 0 : height - 1; y >= 0 && y < height; y += step) {
    for (let x = step > 0 ? 0 : width - 1; x >= 0 && x < width; x += step) {
      const side = Math.min(at(x - step, y), at(x, y - step));
      const corner = metric === 'l1' ? FAR : Math.min(at(x - 1, y - step), at(x + 1, y - step));
      distances[y * width + x] = Math.min(at(x, y), side + 1, corner + 1);
    }
  }
}

export function referenceDistances(input: ChamferInput): Uint16Array {
  const distances = new Uint16Array(input.mask.data).map((pixel) => (pixel === 0 ? 0 : FAR));
  sweep(input, distances, 1);
  sweep(input, distances, -1);
  return distances;
}
