// Full search by the sum of absolute differences, with the lossless pruning of Peng Li's thesis.

import type { Size } from '@stripline/core/sdk';
import type { Box } from '@stripline/plugin-images';
import {
  gridOf,
  holds,
  movesWithin,
  partitionsOf,
  reachOf,
  type SearchInput,
  type SearchOutput,
  tilesOf,
} from './blocks.ts';

/** The parts of a tile, over which a bound sums the differences before it takes their size. */
const BOUND_PARTS: Readonly<Record<string, Size>> = {
  a: { width: 4, height: 4 },
  b: { width: 4, height: 2 },
  c: { width: 2, height: 2 },
  d: { width: 4, height: 1 },
};
const PIXEL = { width: 1, height: 1 };

/**
 * The sum over a tile's parts of |sum(previous) - sum(current)|. Parts of one pixel give its SAD.
 */
function distanceOf(
  { previous, current }: SearchInput,
  tile: Box,
  part: Size,
  start: number,
  shift: number,
): number {
  let distance = 0;
  for (let top = tile.y; top < tile.y + tile.height; top += part.height) {
    for (let left = tile.x; left < tile.x + tile.width; left += part.width) {
      let difference = 0;
      for (let y = top; y < top + part.height; y++) {
        const first = start + y * current.width + left;
        for (let at = first; at < first + part.width; at++) {
          difference += previous.data[at + shift] - current.data[at];
        }
      }
      distance += Math.abs(difference);
    }
  }
  return distance;
}

/** One block's search. Returns u, v and SAD for each partition, and the tile SADs skipped. */
function searchBlock(input: SearchInput, block: Box): { matches: number[]; skipped: number } {
  const { width } = input.current;
  const start = block.y * width + block.x;
  const tiles = tilesOf(input).map((box) => ({ box, distance: 0, isNeeded: true }));
  const partitions = partitionsOf(input).map((box) => ({
    own: tiles.filter((tile) => holds(box, tile.box)),
    best: { u: 0, v: 0, sad: Infinity },
  }));
  const sumOf = (own: typeof tiles): number => own.reduce((sum, { distance }) => sum + distance, 0);
  const part = input.variable ? BOUND_PARTS[input.bound] : undefined;
  let skipped = 0;
  for (const { x: u, y: v } of movesWithin(reachOf(block, input.current, input.range))) {
    const shift = v * width + u;
    if (part) {
      for (const tile of tiles) {
        tile.distance = distanceOf(input, tile.box, part, start, shift);
        tile.isNeeded = false;
      }
      for (const { own, best } of partitions) {
        if (sumOf(own) < best.sad) for (const tile of own) tile.isNeeded = true;
      }
    }
    // A skipped tile keeps its bound, so no partition that holds it can win.
    for (const tile of tiles) {
      if (tile.isNeeded) tile.distance = distanceOf(input, tile.box, PIXEL, start, shift);
      else skipped++;
    }
    for (const partition of partitions) {
      const sad = sumOf(partition.own);
      if (sad < partition.best.sad) partition.best = { u, v, sad };
    }
  }
  return { matches: partitions.flatMap(({ best }) => [best.u, best.v, best.sad]), skipped };
}

export function referenceSearch(input: SearchInput): SearchOutput {
  const searches = gridOf(input.current, input.block).map((block) => searchBlock(input, block));
  return {
    matches: Int32Array.from(searches.flatMap(({ matches }) => matches)),
    skipped: searches.reduce((total, { skipped }) => total + skipped, 0),
  };
}
