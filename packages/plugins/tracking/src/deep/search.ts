// The two searches of a frame: over whole cells, and then between them and between two scales.

import { sumOf, times } from '@stripline/core/sdk';
import type { WordMatrix } from '@stripline/plugin-cnn';
import { overlapOf, type Point } from '@stripline/plugin-images';
import type { Pose } from '../target/pose.ts';
import type { Head } from './head.ts';
import { type FeatureMap, placeOf, pointAt, reachOf, TARGET_CELLS, windowsAt } from './maps.ts';
import { BACKGROUND, MOVES, OBJECT } from './memory.ts';
import { ERROR_ONE, softmax } from './softmax.ts';

/** The fine maps are this much larger and smaller than the target was. */
export const SCALE_STEP = 1.05;
const SCALE_INTERVALS = 4;
const FINE_STEP = 1 / 4;
const FINE_REACH = 3;
const AVERAGED = 5;

export interface Finding {
  readonly centre: Point;
  /** Of the target's size. */
  readonly growth: number;
  readonly confidence: number;
}

const marginOf = (scores: readonly number[]): number => scores[OBJECT] - scores[BACKGROUND];

const indexOfBest = (values: readonly number[]): number => values.indexOf(Math.max(...values));

function lattice(reach: number, step: number): Point[] {
  const side = 2 * reach + 1;
  return times(side * side, (at) => ({
    x: ((at % side) - reach) * step,
    y: (Math.floor(at / side) - reach) * step,
  }));
}

/** Moves each window that looks like the object, and takes the one that the others most overlap. */
export async function searchCoarsely(
  map: FeatureMap,
  classifier: Head,
  localiser: Head,
): Promise<Point> {
  const places = lattice(reachOf(map), 1).map((point) => ({ ...point, map }));
  const margins = (await classifier.score(windowsAt(places))).map(marginOf);
  const called = places.filter((_, index) => margins[index] > 0);
  if (called.length === 0) return pointAt(map.pose, places[indexOfBest(margins)]);
  const boxes = (await localiser.score(windowsAt(called))).map((scores, index) => {
    const move = MOVES[indexOfBest(scores)];
    return {
      x: called[index].x + move.x,
      y: called[index].y + move.y,
      width: TARGET_CELLS,
      height: TARGET_CELLS,
    };
  });
  const support = boxes.map((box) => sumOf(boxes.map((other) => overlapOf(box, other))));
  return pointAt(map.pose, boxes[indexOfBest(support)]);
}

/** The rows of `smaller`, and then the same at each step of the way to `larger`. */
function betweenScales(smaller: WordMatrix, larger: WordMatrix): WordMatrix {
  const [from, to] = [smaller.data, larger.data];
  const { length } = from;
  const data = new Int16Array((SCALE_INTERVALS + 1) * length);
  data.set(from);
  for (let step = 1; step < SCALE_INTERVALS; step++) {
    const between = data.subarray(step * length);
    for (let at = 0; at < length; at++) {
      between[at] = from[at] + (((to[at] - from[at]) * step + 2) >> 2);
    }
  }
  data.set(to, SCALE_INTERVALS * length);
  return { ...smaller, rows: (SCALE_INTERVALS + 1) * smaller.rows, data };
}

/** Averages the best of the windows about `pose`, from the smaller and the larger map there. */
export async function searchFinely(
  pose: Pose,
  maps: readonly FeatureMap[],
  classifier: Head,
): Promise<Finding> {
  const points = lattice(FINE_REACH, FINE_STEP).map((offset) => pointAt(pose, offset));
  const [smaller, larger] = maps.map((map) =>
    windowsAt(points.map((point) => placeOf(map, point))),
  );
  const best = (await classifier.score(betweenScales(smaller, larger)))
    .map((scores, index) => ({
      ...points[index % points.length],
      share: Math.floor(index / points.length) / SCALE_INTERVALS,
      scores,
    }))
    .toSorted((a, b) => marginOf(b.scores) - marginOf(a.scores))
    .slice(0, AVERAGED);
  const meanOf = (valueOf: (each: (typeof best)[number]) => number): number =>
    sumOf(best.map(valueOf)) / best.length;
  return {
    centre: { x: meanOf(({ x }) => x), y: meanOf(({ y }) => y) },
    growth: SCALE_STEP ** (2 * meanOf(({ share }) => share) - 1),
    confidence: meanOf(({ scores }) => softmax(scores)[OBJECT]) / ERROR_ONE,
  };
}
