// What the tracker has seen. It keeps maps, not samples, and cuts each batch from them anew.

import { times } from '@stripline/core/sdk';
import { overlapOf, type Point } from '@stripline/plugin-images';
import { boxOf, type Pose } from '../target/pose.ts';
import type { Draws } from './draws.ts';
import type { Batch } from './head.ts';
import {
  type FeatureMap,
  type Place,
  placeOf,
  pointAt,
  reachOf,
  TARGET_CELLS,
  windowsAt,
} from './maps.ts';

export const [BACKGROUND, OBJECT] = [0, 1];

/** The localiser's classes: the move, in cells, that best centres a window. */
export const MOVES: readonly Point[] = [
  { x: 0, y: 0 },
  { x: 0, y: -1 },
  { x: 0, y: 1 },
  { x: -1, y: 0 },
  { x: 1, y: 0 },
];

const [POSITIVES, NEGATIVES] = [32, 96];
const LEAST_POSITIVE_OVERLAP = 0.7;
const MOST_NEGATIVE_OVERLAP = 0.3;
const [LONG_TERM, SHORT_TERM] = [100, 20];
/** The shares of the positives that come from the first frame, and from the short term. */
const [FIRST_SHARE, RECENT_SHARE] = [0.25, 0.25];
/** How many of the negatives are the target itself, at a wrong scale. */
const MISFITS = 16;
/** How far from the target windows are drawn, in cells. */
const [POSITIVE_REACH, MISFIT_REACH, LOCALISER_REACH] = [0.7, 0.5, 1.5];
/** A target at the edge of its map may leave no window that will do. */
const MOST_TRIES = 50;

/** A map, and where the target was in its frame. */
export interface View {
  readonly map: FeatureMap;
  readonly target: Pose;
}

/** Of the first frame: the target close up, with its surroundings, and at wrong scales. */
export type FirstViews = Readonly<Record<'objects' | 'scenes' | 'misfits', readonly View[]>>;

function overlapAt(place: Place, { map, target }: View): number {
  return overlapOf(boxOf({ ...map.pose, centre: pointAt(map.pose, place) }), boxOf(target));
}

export class Memory {
  readonly #draws: Draws;
  /** Those of the first frame are never forgotten. */
  readonly #first: readonly View[];
  readonly #misfits: readonly View[];
  #objects: View[] = [];
  #scenes: View[];

  constructor({ objects, scenes, misfits }: FirstViews, draws: Draws) {
    this.#first = [...scenes, ...objects];
    this.#misfits = misfits;
    this.#scenes = [...scenes];
    this.#draws = draws;
  }

  store(object: View, scene: View): void {
    this.#objects = [...this.#objects, object].slice(-LONG_TERM);
    this.#scenes = [...this.#scenes, scene].slice(-SHORT_TERM);
  }

  classifierBatch(): Batch {
    const draws = this.#draws;
    const objects = (): readonly View[] => {
      const chance = draws.fraction();
      if (this.#objects.length === 0 || chance < FIRST_SHARE) return this.#first;
      return chance > 1 - RECENT_SHARE ? this.#scenes : this.#objects;
    };
    const positives = times(POSITIVES, () =>
      this.#draw(
        draws.pick(objects()),
        POSITIVE_REACH,
        (overlap) => overlap >= LEAST_POSITIVE_OVERLAP,
      ),
    );
    const negatives = times(NEGATIVES, (index) =>
      index < MISFITS
        ? this.#draw(draws.pick(this.#misfits), MISFIT_REACH, () => true)
        : this.#draw(
            draws.pick(this.#scenes),
            index % 2 ? TARGET_CELLS : Infinity,
            (overlap) => overlap <= MOST_NEGATIVE_OVERLAP,
          ),
    );
    return {
      samples: windowsAt([...positives, ...negatives]),
      labels: [...positives.map(() => OBJECT), ...negatives.map(() => BACKGROUND)],
    };
  }

  localiserBatch(): Batch {
    const drawn = times(POSITIVES + NEGATIVES, () => {
      const view = this.#draws.pick(this.#scenes);
      const place = this.#draw(view, LOCALISER_REACH, () => true);
      const target = placeOf(view.map, view.target.centre);
      const misses = MOVES.map(
        ({ x, y }) => (place.x + x - target.x) ** 2 + (place.y + y - target.y) ** 2,
      );
      return { place, label: misses.indexOf(Math.min(...misses)) };
    });
    return {
      samples: windowsAt(drawn.map(({ place }) => place)),
      labels: drawn.map(({ label }) => label),
    };
  }

  /** A place on the map, within `reach` cells of the target, whose overlap with it will do. */
  #draw(view: View, reach: number, willDo: (overlap: number) => boolean): Place {
    const { map } = view;
    const target = placeOf(map, view.target.centre);
    const edge = reachOf(map);
    const along = (middle: number): number => {
      const [low, high] = [Math.max(middle - reach, -edge), Math.min(middle + reach, edge)];
      return low + (high - low) * this.#draws.fraction();
    };
    for (let tries = 0; tries < MOST_TRIES; tries++) {
      const place = { map, x: along(target.x), y: along(target.y) };
      if (willDo(overlapAt(place, view))) return place;
    }
    return target;
  }
}
