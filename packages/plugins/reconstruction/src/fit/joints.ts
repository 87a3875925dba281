// Joins one run to the next: at their crossing if the samples between can reach it, else by a jog.

import {
  advanceOf,
  crossingOf,
  DIRECTIONS,
  type Line,
  lineThrough,
  STEP_X,
  STEP_Y,
  stepLength,
} from '../geometry/directions.ts';
import { distance, type Point, samePoint } from '../geometry/segment.ts';
import { KEPT, type Run } from './runs.ts';
import type { Samples } from './samples.ts';

export interface Joint {
  readonly corners: readonly Point[];
  /** The sample that the corners stand for, counted from the end of the first run. */
  readonly anchor: number;
  /** The steps between the runs, which neither has. */
  readonly gap: number;
  /** Whether every sample nearby stays within its leeway. */
  readonly isSound: boolean;
}

/** The nearest point to a sample on the half line that ends (-1) or starts (1) at a corner. */
function nearestOnRay(sample: Point, corner: Point, direction: number, way: 1 | -1): Point {
  const ahead = advanceOf(direction, sample) - advanceOf(direction, corner);
  if (ahead * way <= 0) return corner;
  const steps = ahead / stepLength(direction) ** 2;
  return { x: corner.x + steps * STEP_X[direction], y: corner.y + steps * STEP_Y[direction] };
}

export class Joiner {
  readonly #samples: Samples;
  readonly #directions: readonly number[];

  constructor(samples: Samples, directions: readonly number[]) {
    this.#samples = samples;
    this.#directions = directions;
  }

  /** Nothing, if there is a gap that no corner can stand for. */
  join(a: Run, b: Run): Joint | undefined {
    const { count } = this.#samples;
    const gap = (b.first - a.first - a.steps + 2 * count) % count;
    const corner = a.direction === KEPT || b.direction === KEPT ? undefined : crossingOf(a, b);
    const joint = corner && this.#atCrossing(a, b, gap, corner);
    return joint ?? (gap === 0 ? this.joinNeighbours(a, b) : undefined);
  }

  /** For runs that share a sample. Its place stands for a jog, or for the end of a kept edge. */
  joinNeighbours(a: Run, b: Run): Joint {
    const shared = b.first;
    const sample = this.#samples.point(shared);
    const pivot = { x: Math.round(sample.x), y: Math.round(sample.y) };
    const footOn = (run: Run, jog: Line): Point | undefined =>
      run.direction === KEPT ? pivot : crossingOf(run, jog);
    let best = { corners: [pivot], cost: Infinity };
    for (const direction of this.#directions) {
      // A line is the same either way round.
      if (direction >= DIRECTIONS / 2) continue;
      const jog = lineThrough(pivot, direction);
      const [from, to] = [footOn(a, jog), footOn(b, jog)];
      if (!from || !to) continue;
      const cost = Math.max(distance(sample, from), distance(sample, to));
      if (cost < best.cost) best = { corners: samePoint(from, to) ? [from] : [from, to], cost };
    }
    // Axes at right angles have no jog between them, only their crossing.
    const corners = best.cost < Infinity ? best.corners : [crossingOf(a, b) ?? pivot];
    const isSound = corners.every((corner) => this.#samples.mayMove(shared, corner));
    return { corners, anchor: 0, gap: 0, isSound };
  }

  #atCrossing(a: Run, b: Run, gap: number, corner: Point): Joint | undefined {
    const samples = this.#samples;
    const end = a.first + a.steps;
    const beyond = (index: number, { direction }: Run): number =>
      advanceOf(direction, samples.point(index)) - advanceOf(direction, corner);
    // Either run may overshoot the corner.
    let [first, last] = [end, end + gap];
    while (first > a.first && beyond(first, a) > 0) first--;
    while (last < end + gap + b.steps && beyond(last, b) < 0) last++;
    let anchor = first;
    for (let at = first + 1; at <= last; at++) {
      if (distance(samples.point(at), corner) < distance(samples.point(anchor), corner)) {
        anchor = at;
      }
    }
    if (!samples.mayMove(anchor, corner)) return undefined;
    for (let at = first; at <= last; at++) {
      const { direction } = at < anchor ? a : b;
      const target = nearestOnRay(samples.point(at), corner, direction, at < anchor ? -1 : 1);
      if (!samples.mayMove(at, target)) return undefined;
    }
    return { corners: [corner], anchor: anchor - end, gap, isSound: true };
  }
}

/** Whether the edge that a run draws between two joints goes forwards. */
export function runsForwards(before: Joint, run: Run, after: Joint): boolean {
  if (run.direction === KEPT) return true;
  const [from, to] = [before.corners[before.corners.length - 1], after.corners[0]];
  const isInOrder = before.anchor - before.gap <= run.steps + after.anchor;
  return isInOrder && advanceOf(run.direction, to) > advanceOf(run.direction, from);
}
