// An edge can jump over a whole island, hole or via and cross nothing. So the area that a ring
// sweeps as it moves must hold none of them.

import { remember } from '@stripline/core/sdk';
import { type Box, boxAround, ringArea, windingNumber } from '@stripline/plugin-layout/geometry';
import type { Proposal, ProposedEdge } from '../fit/propose.ts';
import type { Samples } from '../fit/samples.ts';
import { boxNear, meet, type Point, ringOf, samePoint } from '../geometry/segment.ts';
import type { Outline, Scene } from '../scene/scene.ts';
import type { Via } from '../scene/via.ts';
import { sampleNearest } from './fault.ts';

/** Along an edge's samples, and back along the edge. These loops add up to the swept area. */
function loopOf(samples: Samples, { from, to, first, steps }: ProposedEdge): number[] {
  const loop = [to.x, to.y, from.x, from.y];
  for (let at = first; at <= first + steps; at++) {
    loop.push(samples.point(at).x, samples.point(at).y);
  }
  return loop;
}

/** One point of each thing in a box that must stay on its side of the ring. */
function witnessesIn(box: Box, outline: Outline, scene: Scene, astride: ReadonlySet<Via>): Point[] {
  const rings = scene.neighbours(outline, box).map(({ current }) => current.edges[0].from);
  const vias = scene.vias.within(box).filter((via) => !astride.has(via));
  return [...rings, ...vias.map(({ witness }) => witness)].filter(
    ({ x, y }) => x >= box[0] && y >= box[1] && x <= box[2] && y <= box[3],
  );
}

export function* sweepFaults(
  { samples, contour }: Proposal,
  outline: Outline,
  scene: Scene,
  astride: ReadonlySet<Via>,
) {
  const swept = new Map<Point, { winding: number; faults: number[] }>();
  for (const edge of contour.edges.filter(({ isKept }) => !isKept)) {
    const loop = loopOf(samples, edge);
    for (const witness of witnessesIn(boxAround(loop), outline, scene, astride)) {
      const winding = windingNumber(loop, witness.x, witness.y);
      if (winding === 0) continue;
      const total = remember(swept, witness, () => ({ winding: 0, faults: [] }));
      total.winding += winding;
      total.faults.push(sampleNearest(samples, edge, witness));
    }
  }
  for (const { winding, faults } of swept.values()) if (winding !== 0) yield* faults;
}

/** A small ring could itself jump into a neighbour, or turn inside out. */
export function* wholeRingFaults({ samples, contour }: Proposal, outline: Outline, scene: Scene) {
  const movedFreely = ({ first, from: to }: ProposedEdge): boolean => {
    const move = { from: samples.point(first), to };
    const box = boxNear(move, 0);
    const isBlockedBy = ({ current }: Outline): boolean =>
      current.within(box).some((edge) => meet(edge, move));
    return samePoint(move.from, to) || !scene.neighbours(outline, box).some(isBlockedBy);
  };
  const area = ringArea(ringOf(contour.edges));
  if ((outline.isHole ? area < 0 : area > 0) && contour.edges.some(movedFreely)) return;
  for (let step = 0; step < samples.count; step++) yield step;
}
