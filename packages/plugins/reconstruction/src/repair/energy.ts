// The energy of Besse et al., "Integrated Circuit Layout Reconstruction", with constants of our own.
// It is reported, and not minimised.

import { combine, polygonPerimeter, Polygons } from '@stripline/plugin-layout/geometry';
import { segmentsOf } from '../geometry/segment.ts';
import type { Shape } from './audit.ts';

/** Of `after` as a stand-in for `before`, from which it deviates by `deviation`. */
export function energyOf(
  before: Shape,
  after: Shape,
  deviation: number,
  tolerance: number,
): number {
  const edges = after.flatMap(segmentsOf);
  const slant = edges.reduce(
    (sum, { from, to }) => sum + Math.sin(4 * Math.atan2(to.y - from.y, to.x - from.x)) ** 2,
    0,
  );
  const [old, fresh] = [before, after].map((shape) => Polygons.of([shape], { isMerged: true }));
  const lost = before === after ? 0 : combine(old, 'not', fresh).area();
  const perimeter = polygonPerimeter(before);
  return (
    edges.length +
    Math.exp((deviation - tolerance) / tolerance) +
    Math.exp(lost / (tolerance * perimeter)) +
    slant
  );
}
