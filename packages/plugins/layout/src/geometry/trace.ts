// Follows the borders of pixels. The foreground is 4-connected.

import type { Size } from '@stripline/core/sdk';
import { assemble } from './assemble.ts';
import { Edges } from './edges.ts';
import { polygonArea, Polygons, PolygonsBuilder, ringArea } from './polygons.ts';

/** A byte a pixel, 1 inside and 0 outside. Row 0 is the top. */
export interface Mask extends Size {
  readonly data: Uint8Array;
}

/** The longest runs of border, with the inside on their left. The lower left corner is 0, 0. */
function bordersOf({ width, height, data }: Mask): Edges {
  const edges = new Edges();
  const blank = new Uint8Array(width);
  const rowAbove = (y: number): Uint8Array =>
    y < 0 || y >= height ? blank : data.subarray((height - 1 - y) * width, (height - y) * width);
  const verticalSince = new Uint32Array(width + 1);
  for (let y = 0; y <= height; y++) {
    const [below, above] = [rowAbove(y - 1), rowAbove(y)];
    let [lowerLeft, upperLeft, horizontalSince] = [0, 0, 0];
    for (let x = 0; x <= width; x++) {
      const lowerRight = x < width ? below[x] : 0;
      const upperRight = x < width ? above[x] : 0;
      const isCorner = upperLeft - lowerLeft !== upperRight - lowerRight;
      if (isCorner) {
        if (upperLeft > lowerLeft) edges.add(horizontalSince, y, x, y);
        if (upperLeft < lowerLeft) edges.add(x, y, horizontalSince, y);
        if (lowerLeft > lowerRight) edges.add(x, verticalSince[x], x, y);
        if (lowerLeft < lowerRight) edges.add(x, y, x, verticalSince[x]);
        horizontalSince = x;
        verticalSince[x] = y;
      }
      lowerLeft = lowerRight;
      upperLeft = upperRight;
    }
  }
  return edges;
}

/** Merged polygons, in pixels from the lower left corner. */
export function trace(mask: Mask): Polygons {
  return assemble({ edges: bordersOf(mask) });
}

/** Fills the holes that enclose less than `area`, then removes the polygons that hold less. */
export function withoutSpecks(polygons: Polygons, area: number): Polygons {
  const filled = new PolygonsBuilder();
  for (const [outline, ...holes] of polygons) {
    filled.addPolygon([outline, ...holes.filter((hole) => -ringArea(hole) >= area)]);
  }
  // An island in a filled hole is smaller than that hole, and so goes too.
  const large = [...filled.build()].filter((rings) => polygonArea(rings) >= area);
  return Polygons.of(large, polygons);
}
