// Connected components by union-find over runs. A run's parent is never a later run, so each root
// is its component's first run in raster order.

import type { Mask } from '../foreground.ts';
import type { Connectivity, Work } from '../host.ts';
import { findRuns, type Runs } from './runs.ts';

function rootOf(parents: Int32Array, run: number): number {
  let at = run;
  while (parents[at] !== at) {
    parents[at] = parents[parents[at]];
    at = parents[at];
  }
  return at;
}

/** Joins each run of row `y` to those above it. With a `reach` of 1, corners touch. */
function joinRow({ edges, rowStarts }: Runs, y: number, reach: number, parents: Int32Array): void {
  const first = rowStarts[y];
  const last = rowStarts[y + 1];
  let above = rowStarts[Math.max(y - 1, 0)];
  for (let run = first; run < last; run++) {
    const start = edges[2 * run] - reach;
    const end = edges[2 * run + 1] + reach;
    let root = run;
    while (above < first && edges[2 * above + 1] <= start) above++;
    for (let touching = above; touching < first && edges[2 * touching] < end; touching++) {
      const other = rootOf(parents, touching);
      const earlier = Math.min(root, other);
      parents[root + other - earlier] = earlier;
      root = earlier;
    }
    parents[run] = root;
  }
}

/** Replaces each run's parent by its component's number, and returns how many there are. */
function numberComponents(parents: Int32Array): number {
  let count = 0;
  for (let run = 0; run < parents.length; run++) {
    parents[run] = parents[run] === run ? ++count : parents[parents[run]];
  }
  return count;
}

function paintRow(
  { edges, rowStarts }: Runs,
  y: number,
  numbers: Int32Array,
  row: Int32Array,
): void {
  row.fill(0);
  for (let run = rowStarts[y], last = rowStarts[y + 1]; run < last; run++) {
    const number = numbers[run];
    for (let x = edges[2 * run], end = edges[2 * run + 1]; x < end; x++) row[x] = number;
  }
}

/** Writes each pixel's component to `labels`, and returns the number of components. */
export function* labelComponents(
  mask: Mask,
  connectivity: Connectivity,
  labels: Int32Array,
): Work<number> {
  const { width, height } = mask;
  const runs = findRuns(mask);
  yield;
  const parents = new Int32Array(runs.rowStarts[height]);
  for (let y = 0; y < height; y++) joinRow(runs, y, connectivity === 8 ? 1 : 0, parents);
  const count = numberComponents(parents);
  yield;
  for (let y = 0; y < height; y++) {
    paintRow(runs, y, parents, labels.subarray(y * width, (y + 1) * width));
  }
  return count;
}
