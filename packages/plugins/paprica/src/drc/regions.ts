// The runs and 8-connected regions of a plane, found without unpacking it.

import type { Size } from '@stripline/core/sdk';
import { type Area, type Plane, strideOf, WORD_BITS } from '../block/plane.ts';

/** Set cells of one row, from `start` up to `end`. */
export interface Run {
  readonly y: number;
  readonly start: number;
  readonly end: number;
}

/** A node of a forest in which each tree is a region, and its root has the region's bounds. */
interface Region {
  parent?: Region;
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** In raster order. A row's guard bits end its last run. */
export function* runsOf(plane: Plane, { width, height }: Size): Generator<Run> {
  const stride = strideOf(width);
  for (let y = 0; y < height; y++) {
    let start = -1;
    for (let word = 0; word < stride; word++) {
      const cells = plane[y * stride + word];
      // A bit for each cell that differs from the one on its left.
      let edges = cells ^ ((cells << 1) | Number(start >= 0));
      for (; edges !== 0; edges &= edges - 1) {
        const x = WORD_BITS * word + 31 - Math.clz32(edges & -edges);
        if (start >= 0) yield { y, start, end: x };
        start = start < 0 ? x : -1;
      }
    }
  }
}

function rootOf(region: Region): Region {
  let root = region;
  while (root.parent) {
    root.parent = root.parent.parent ?? root.parent;
    root = root.parent;
  }
  return root;
}

/** Joins runs, which must come in raster order, into regions. */
export class RegionFinder {
  readonly #roots = new Set<Region>();
  #above: { run: Run; region: Region }[] = [];
  #current: { run: Run; region: Region }[] = [];
  #passed = 0;

  add(run: Run): void {
    const { y, start, end } = run;
    if (this.#current[0]?.run.y !== y) {
      this.#above = this.#current[0]?.run.y === y - 1 ? this.#current : [];
      [this.#current, this.#passed] = [[], 0];
    }
    const above = this.#above;
    let region: Region = { left: start, top: y, right: end, bottom: y + 1 };
    this.#roots.add(region);
    while (this.#passed < above.length && above[this.#passed].run.end < start) this.#passed++;
    for (let at = this.#passed; at < above.length && above[at].run.start <= end; at++) {
      region = this.#join(rootOf(above[at].region), region);
    }
    this.#current.push({ run, region });
  }

  /** Each region's bounding box, from the top down. */
  get boxes(): Area[] {
    return [...this.#roots]
      .toSorted((a, b) => a.top - b.top || a.left - b.left)
      .map(({ left, top, right, bottom }) => ({
        x: left,
        y: top,
        width: right - left,
        height: bottom - top,
      }));
  }

  #join(kept: Region, other: Region): Region {
    if (kept === other) return kept;
    other.parent = kept;
    this.#roots.delete(other);
    kept.left = Math.min(kept.left, other.left);
    kept.top = Math.min(kept.top, other.top);
    kept.right = Math.max(kept.right, other.right);
    kept.bottom = Math.max(kept.bottom, other.bottom);
    return kept;
  }
}
