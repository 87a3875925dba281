// Finds the thin features of a layer, and puts a shifter on each long side.

import { type Box, NumberList, type Polygons } from '@stripline/plugin-layout/geometry';
import type { Axis, Frame } from './frame.ts';
import type { PhaseRules } from './rules.ts';

const FEW_EDGES = 48;

/** Feature `f` lies between shifters `2f`, on its low side, and `2f + 1`. */
export class Shifters {
  readonly #boxes = new NumberList();
  readonly #axes: Axis[] = [];

  get features(): number {
    return this.#axes.length;
  }

  get count(): number {
    return 2 * this.features;
  }

  /** The axis across its feature. */
  axisOf(shifter: number): Axis {
    return this.#axes[shifter >> 1];
  }

  low(shifter: number, axis: number): number {
    return this.#boxes.items[4 * shifter + axis];
  }

  high(shifter: number, axis: number): number {
    return this.#boxes.items[4 * shifter + 2 + axis];
  }

  /** Where it meets its feature, along `axisOf`. */
  base(shifter: number): number {
    const axis = this.axisOf(shifter);
    return shifter % 2 === 0 ? this.high(shifter, axis) : this.low(shifter, axis);
  }

  /** Negative where their spans overlap. */
  gap(a: number, b: number, axis: number): number {
    return Math.max(this.low(b, axis) - this.high(a, axis), this.low(a, axis) - this.high(b, axis));
  }

  box(shifter: number): Box {
    return [
      this.low(shifter, 0),
      this.low(shifter, 1),
      this.high(shifter, 0),
      this.high(shifter, 1),
    ];
  }

  /** Round a feature and both its shifters. */
  boxOfPair(feature: number, margin: number): Box {
    const [first, second] = [2 * feature, 2 * feature + 1];
    return [
      this.low(first, 0) - margin,
      this.low(first, 1) - margin,
      this.high(second, 0) + margin,
      this.high(second, 1) + margin,
    ];
  }

  /** Whether a shifter's own feature stands squarely between it and another. */
  hidesBehindFeature(shifter: number, other: number): boolean {
    const axis = this.axisOf(shifter);
    if (this.gap(shifter, other, 1 - axis) >= 0) return false;
    const base = this.base(shifter);
    return shifter % 2 === 0 ? this.low(other, axis) > base : this.high(other, axis) < base;
  }

  /** `across` bounds the first shifter and then the second. */
  addFeature(axis: Axis, across: readonly number[], from: number, to: number): void {
    this.#axes.push(axis);
    across.forEach((u, at) => {
      const v = at % 2 === 0 ? from : to;
      this.#boxes.pushPair(axis === 0 ? u : v, axis === 0 ? v : u);
    });
  }
}

/** Adds the feature between two facing edges, if no other edge enters it. */
function addIfSolid(
  shifters: Shifters,
  frame: Frame,
  [near, far]: readonly number[],
  nearby: readonly number[],
  depth: number,
): void {
  const { u0, v0, v1 } = frame;
  const [left, right] = [u0[near], u0[far]];
  const [from, to] = [Math.max(v1[near], v0[far]), Math.min(v0[near], v1[far])];

  let [outerLeft, outerRight] = [left - depth, right + depth];
  for (const edge of nearby) {
    if (edge === near || edge === far || !frame.clip(edge, from, to)) continue;
    if (frame.high <= left) outerLeft = Math.max(outerLeft, Math.ceil(frame.high));
    else if (frame.low >= right) outerRight = Math.min(outerRight, Math.floor(frame.low));
    else return;
  }
  shifters.addFeature(frame.axis, [outerLeft, left, right, outerRight], from, to);
}

/** Whether two edges face each other across less than a width, over a span longer than that gap. */
function areNarrowPair(
  { u0, v0, u1, v1 }: Frame,
  near: number,
  far: number,
  width: number,
): boolean {
  const gap = u0[far] - u0[near];
  if (u0[far] !== u1[far] || gap <= 0 || gap >= width) return false;
  return Math.min(v0[near], v1[far]) - Math.max(v1[near], v0[far]) > gap;
}

/** `start` and `end` bound a polygon's edges. A small one is quicker to scan than the index is to search. */
function mayHavePartner(frame: Frame, near: number, start: number, end: number, width: number) {
  if (end - start > FEW_EDGES) return true;
  for (let far = start; far < end; far++) if (areNarrowPair(frame, near, far, width)) return true;
  return false;
}

/** The frames hold the edges of `merged`, in its order. */
export function findShifters(
  merged: Polygons,
  frames: readonly Frame[],
  rules: PhaseRules,
): Shifters {
  const { criticalWidth: width, shifterWidth: depth } = rules;
  const shifters = new Shifters();
  for (let polygon = 0; polygon < merged.count; polygon++) {
    const start = merged.ringStarts[merged.firstRings[polygon]] / 2;
    const end = merged.ringStarts[merged.firstRings[polygon + 1]] / 2;
    for (let near = start; near < end; near++) {
      const frame = frames[Number(frames[0].u0[near] !== frames[0].u1[near])];
      const { u0, v0, u1, v1 } = frame;
      // An edge that runs down has the inside ahead of it.
      if (u0[near] !== u1[near] || v1[near] > v0[near]) continue;
      if (!mayHavePartner(frame, near, start, end, width)) continue;
      const nearby = frame.search(u0[near] - depth, v1[near], u0[near] + width + depth, v0[near]);
      for (const far of nearby) {
        if (areNarrowPair(frame, near, far, width)) {
          addIfSolid(shifters, frame, [near, far], nearby, depth);
        }
      }
    }
  }
  return shifters;
}
