// Bilinear sampling, with 8-bit fractions and one final rounding. Borders replicate.

import type { Image } from '@stripline/core/sdk';
import { createPatches, type PatchInput, tapsOf } from './sampling.ts';

export function referencePatches(input: PatchInput): Image {
  const { frame, size, windows } = input;
  const patches = createPatches(input);
  const blend = (before: number, after: number, weight: number): number =>
    before * (256 - weight) + after * weight;
  windows.forEach((window, index) => {
    const columns = tapsOf(window.x, size.width, frame.width);
    tapsOf(window.y, size.height, frame.height).forEach(([top, bottom, down], y) => {
      columns.forEach(([left, right, across], x) => {
        const along = (row: number): number =>
          blend(
            frame.data[row * frame.width + left],
            frame.data[row * frame.width + right],
            across,
          );
        patches.data[y * patches.width + index * size.width + x] =
          (blend(along(top), along(bottom), down) + 2 ** 15) >> 16;
      });
    });
  });
  return patches;
}
