import { groupBy } from '@stripline/core/sdk';
import { Polygons } from '@stripline/plugin-layout/geometry';
import { isOnAngle } from '../geometry/directions.ts';
import { hausdorff } from '../geometry/hausdorff.ts';
import { ringOf, segmentsOf } from '../geometry/segment.ts';
import { type Rules, Scene } from '../scene/scene.ts';
import type { Vias } from '../scene/via.ts';
import { restoreOffenders, type Shape } from './audit.ts';
import { energyOf } from './energy.ts';
import { repairRing } from './ring.ts';

function measure(before: readonly Shape[], after: readonly Shape[], { tolerance, angles }: Rules) {
  const figures = { maxDeviation: 0, offAngleEdges: 0, energyBefore: 0, energyAfter: 0 };
  before.forEach((shape, polygon) => {
    const repaired = after[polygon];
    const deviation = shape.reduce(
      (most, ring, at) => Math.max(most, hausdorff(ring, repaired[at], tolerance)),
      0,
    );
    const slanted = repaired.flatMap(segmentsOf).filter((edge) => !isOnAngle(edge, angles));
    figures.maxDeviation = Math.max(figures.maxDeviation, deviation);
    figures.offAngleEdges += slanted.length;
    figures.energyBefore += energyOf(shape, shape, 0, tolerance);
    figures.energyAfter += energyOf(shape, repaired, deviation, tolerance);
  });
  return figures;
}

/** Repairs a merged layer, and measures the result. It yields after each ring. */
export function* repairLayer(merged: Polygons, vias: Vias, rules: Rules) {
  const scene = new Scene(merged, vias, rules);
  for (const [done, outline] of scene.outlines.entries()) {
    repairRing(outline, scene);
    yield { label: 'rings', done, total: scene.outlines.length };
  }
  const before: Shape[] = [...merged];
  const after: Shape[] = [...groupBy(scene.outlines, ({ polygon }) => polygon).values()].map(
    (outlines) => outlines.map(({ current }) => ringOf(current.edges)),
  );
  const { shorts, opens, selfIntersections, viasLost } = restoreOffenders(
    before,
    after,
    vias,
    rules.tolerance,
  );
  const repaired = Polygons.of(after, { isMerged: true });
  const figures = {
    polygons: repaired.count,
    holes: repaired.holeCount,
    verticesIn: merged.vertexCount,
    verticesOut: repaired.vertexCount,
    ...measure(before, after, rules),
    shorts: shorts.length,
    opens: opens.length,
    selfIntersections: selfIntersections.length,
    viasLost: viasLost.length,
  };
  return { repaired, figures };
}
