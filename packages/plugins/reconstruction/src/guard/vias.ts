import type { Proposal } from '../fit/propose.ts';
import { boxNear, nearestOn } from '../geometry/segment.ts';
import type { Outline, Scene } from '../scene/scene.ts';
import type { Via } from '../scene/via.ts';
import { sampleNearest } from './fault.ts';

/** The vias that the input ring passes through. */
export function viasAstride({ input }: Outline, { vias }: Scene): Set<Via> {
  const entered = input.edges.flatMap((edge) =>
    vias.within(boxNear(edge, 0)).filter((via) => via.isEnteredBy(edge)),
  );
  return new Set(entered);
}

/** A ring may enter no further via, and may leave one only by covering it. */
export function* viaFaults(
  { samples, contour }: Proposal,
  outline: Outline,
  scene: Scene,
  astride: ReadonlySet<Via>,
) {
  for (const edge of contour.edges) {
    for (const via of scene.vias.within(boxNear(edge, 0))) {
      if (astride.has(via) || !via.isEnteredBy(edge)) continue;
      yield sampleNearest(samples, edge, nearestOn(edge, via.witness));
    }
  }
  for (const via of astride) {
    if (via.edgesEntering(contour).length > 0) continue;
    if (contour.windingAt(via.witness) === (outline.isHole ? 0 : 1)) continue;
    const entering = new Set(via.edgesEntering(outline.input));
    for (let step = 0; step < samples.count; step++) {
      if (entering.has(outline.input.edges[samples.edgeOf(step)])) yield step;
    }
  }
}
