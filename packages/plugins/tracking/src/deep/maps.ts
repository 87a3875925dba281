// Feature maps about a pose, and the windows that are cut from them. The pose is four cells a side,
// and a window is the three by three at its middle.

import type { WordMatrix } from '@stripline/plugin-cnn';
import type { Point } from '@stripline/plugin-images';
import type { Pose } from '../target/pose.ts';

export const TARGET_CELLS = 4;
const WINDOW_CELLS = 3;
export const CHANNELS = 256;
export const WINDOW_LENGTH = WINDOW_CELLS ** 2 * CHANNELS;

const FRACTION_BITS = 4;
const FRACTION_ONE = 2 ** FRACTION_BITS;

/** In Q7.8, with each cell's channels together. */
export interface FeatureMap {
  readonly pose: Pose;
  readonly side: number;
  readonly data: Int16Array;
}

/** A place on a map, in cells from its middle. */
export interface Place extends Point {
  readonly map: FeatureMap;
}

/** How far a window can lie from a map's middle, in cells. */
export const reachOf = ({ side }: FeatureMap): number => (side - WINDOW_CELLS) / 2;

export function placeOf(map: FeatureMap, { x, y }: Point): Place {
  const { centre, size } = map.pose;
  return {
    map,
    x: ((x - centre.x) * TARGET_CELLS) / size.width,
    y: ((y - centre.y) * TARGET_CELLS) / size.height,
  };
}

/** The point of the frame that lies so many cells from a pose's centre. */
export function pointAt({ centre, size }: Pose, { x, y }: Point): Point {
  return {
    x: centre.x + (x * size.width) / TARGET_CELLS,
    y: centre.y + (y * size.height) / TARGET_CELLS,
  };
}

/** Writes a place's window, blended bilinearly from the cells about it. Beyond the map, it stops at the edge. */
function cutWindow(place: Place, window: Int16Array): void {
  const { side, data } = place.map;
  const reach = reachOf(place.map);
  const [x, y] = [place.x, place.y].map((cells) =>
    Math.round(FRACTION_ONE * Math.min(Math.max(cells + reach, 0), 2 * reach)),
  );
  const [across, down] = [x % FRACTION_ONE, y % FRACTION_ONE];
  const right = across > 0 ? CHANNELS : 0;
  const below = down > 0 ? side * CHANNELS : 0;
  const length = WINDOW_CELLS * CHANNELS;
  const half = 1 << (2 * FRACTION_BITS - 1);
  const bottomRight = across * down;
  const bottomLeft = FRACTION_ONE * down - bottomRight;
  const topRight = FRACTION_ONE * across - bottomRight;
  const topLeft = FRACTION_ONE * (FRACTION_ONE - down) - topRight;
  for (let row = 0; row < WINDOW_CELLS; row++) {
    const first = (((y >> FRACTION_BITS) + row) * side + (x >> FRACTION_BITS)) * CHANNELS;
    if (right + below === 0) {
      window.set(data.subarray(first, first + length), row * length);
      continue;
    }
    for (let from = first, at = row * length; from < first + length; from++, at++) {
      const upper = Math.imul(data[from], topLeft) + Math.imul(data[from + right], topRight);
      const lower =
        Math.imul(data[from + below], bottomLeft) +
        Math.imul(data[from + below + right], bottomRight);
      window[at] = (upper + lower + half) >> (2 * FRACTION_BITS);
    }
  }
}

/** A row for each place. */
export function windowsAt(places: readonly Place[]): WordMatrix {
  const data = new Int16Array(places.length * WINDOW_LENGTH);
  places.forEach((place, row) => cutWindow(place, data.subarray(row * WINDOW_LENGTH)));
  return { rows: places.length, columns: WINDOW_LENGTH, data };
}
