import { Contour } from '../geometry/contour.ts';
import { directionsFor } from '../geometry/directions.ts';
import { samePoint, type Segment } from '../geometry/segment.ts';
import type { Rules } from '../scene/scene.ts';
import { Chain } from './chain.ts';
import { findRuns, KEPT } from './runs.ts';
import type { Samples } from './samples.ts';

/** An edge of a proposed ring, with the samples that it stands for. */
export interface ProposedEdge extends Segment {
  readonly first: number;
  readonly steps: number;
  /** It is an input edge, unchanged. */
  readonly isKept: boolean;
}

/** A ring that may yet break a guarantee. Each edge's samples start where the last one's end. */
export interface Proposal {
  readonly samples: Samples;
  readonly contour: Contour<ProposedEdge>;
  /** The samples at which the fit itself knows that it has failed. */
  readonly doubts: readonly number[];
}

export function propose(samples: Samples, { angles, fatten }: Rules): Proposal {
  const directions = directionsFor(angles);
  const chain = new Chain(samples, directions, findRuns(samples, directions));
  chain.simplify();
  if (fatten > 0) chain.fatten(fatten);
  const edges: ProposedEdge[] = [];
  const doubts: number[] = [];
  for (const link of chain.links) {
    const { run, joint } = link;
    const before = link.previous.joint;
    const start = run.first + before.anchor - before.gap + samples.count;
    const end = run.first + run.steps + joint.anchor + samples.count;
    const [from, to] = [before.corners[before.corners.length - 1], joint.corners[0]];
    if (!link.isSound) doubts.push(joint.isSound ? run.first + (run.steps >> 1) : end);
    edges.push({ from, to, first: start, steps: end - start, isKept: run.direction === KEPT });
    const [, jogEnd = to] = joint.corners;
    if (!samePoint(to, jogEnd)) {
      edges.push({ from: to, to: jogEnd, first: end, steps: 0, isKept: false });
    }
  }
  return { samples, contour: new Contour(edges), doubts };
}
