// Checks a repaired layer by other means than those that made it: by merging it again.

import {
  boxAround,
  BoxIndex,
  combine,
  growBox,
  merge,
  polygonArea,
  Polygons,
  type Ring,
} from '@stripline/plugin-layout/geometry';
import { Contour } from '../geometry/contour.ts';
import { segmentsOf } from '../geometry/segment.ts';
import type { Via, Vias } from '../scene/via.ts';

/** An outline and its holes. */
export type Shape = readonly Ring[];

/** For each kind of fault, the polygons involved in each case of it. */
export type Findings = Record<'shorts' | 'opens' | 'selfIntersections' | 'viasLost', number[][]>;

/** `pieces` says how many each shape falls into when it is merged by itself. */
function findShorts(shapes: readonly Shape[], pieces: readonly number[]): number[][] {
  const total = pieces.reduce((sum, count) => sum + count, 0);
  if (merge(Polygons.of(shapes)).count === total) return [];
  const boxes = shapes.map(([outline]) => boxAround(outline));
  const index = new BoxIndex(boxes.length, (polygon) => boxes[polygon]);
  const areJoined = (a: number, b: number): boolean =>
    combine(Polygons.of([shapes[a]]), 'or', Polygons.of([shapes[b]])).count < pieces[a] + pieces[b];
  return boxes.flatMap((box, a) =>
    index
      .search(...box)
      .filter((b) => b > a && areJoined(a, b))
      .map((b) => [a, b]),
  );
}

function coverageOf(via: Via, contour: Contour): 'none' | 'part' | 'whole' {
  if (via.edgesEntering(contour).length > 0) return 'part';
  return contour.windingAt(via.witness) === 0 ? 'none' : 'whole';
}

function viasChanged(before: Shape, after: Shape, vias: Vias, tolerance: number): Via[] {
  const near = vias.within(growBox(boxAround(before[0]), tolerance));
  if (near.length === 0) return [];
  const contours = [before, after].map((shape) => new Contour(shape.flatMap(segmentsOf)));
  return near.filter((via) => {
    const [was, is] = contours.map((contour) => coverageOf(via, contour));
    return was !== is && !(was === 'part' && is === 'whole');
  });
}

export function audit(
  before: readonly Shape[],
  after: readonly Shape[],
  vias: Vias,
  tolerance: number,
) {
  const findings: Findings = {
    shorts: [],
    opens: [],
    selfIntersections: [],
    viasLost: [],
  };
  const pieces = after.map((shape, polygon) => {
    const merged = merge(Polygons.of([shape]));
    const area = polygonArea(shape);
    const isSame =
      merged.ringCount === shape.length && Math.abs(merged.area() - area) <= 1e-12 * area;
    if (merged.count !== 1) findings.opens.push([polygon]);
    else if (!isSame) findings.selfIntersections.push([polygon]);
    const lost = viasChanged(before[polygon], shape, vias, tolerance);
    findings.viasLost.push(...lost.map(() => [polygon]));
    return merged.count;
  });
  return { ...findings, shorts: findShorts(after, pieces) };
}

/** Puts back the input of any polygon at fault, until none is. Returns what is then found. */
export function restoreOffenders(
  before: readonly Shape[],
  after: Shape[],
  vias: Vias,
  tolerance: number,
) {
  for (;;) {
    const findings = audit(before, after, vias, tolerance);
    const offenders = Object.values(findings).flat(2);
    const changed = offenders.filter((polygon) => after[polygon] !== before[polygon]);
    if (changed.length === 0) return findings;
    for (const polygon of changed) after[polygon] = before[polygon];
  }
}
