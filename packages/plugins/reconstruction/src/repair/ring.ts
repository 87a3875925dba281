// Repairs one ring. A fit is proposed and tested against the layer as it stands. Wherever it breaks
// a guarantee the leeway is halved, and it is fitted again: the line shifts, then splits, then
// becomes a staircase, and at last the input edge stays. The input itself always passes.

import { Leeway } from '../fit/leeway.ts';
import { type Proposal, propose } from '../fit/propose.ts';
import { Samples } from '../fit/samples.ts';
import { Contour } from '../geometry/contour.ts';
import { ringOf, type Segment, segmentsOf, sideOf } from '../geometry/segment.ts';
import { neighbourFaults, selfFaults } from '../guard/clearance.ts';
import { deviationFaults } from '../guard/deviation.ts';
import { sweepFaults, wholeRingFaults } from '../guard/sweep.ts';
import { viaFaults, viasAstride } from '../guard/vias.ts';
import type { Outline, Scene } from '../scene/scene.ts';
import type { Via } from '../scene/via.ts';

/** After so many rounds a fault freezes its surroundings, twice as far each time, so that all ends. */
const PATIENT_ROUNDS = 16;

/** The samples at which a proposal fails. */
function faultsOf(proposal: Proposal, outline: Outline, scene: Scene, astride: ReadonlySet<Via>) {
  const faults = [
    ...proposal.doubts,
    ...deviationFaults(proposal, outline.reach),
    ...selfFaults(proposal, outline, scene),
    ...neighbourFaults(proposal, outline, scene),
    ...viaFaults(proposal, outline, scene, astride),
    ...sweepFaults(proposal, outline, scene, astride),
  ];
  return faults.length > 0 ? faults : [...wholeRingFaults(proposal, outline, scene)];
}

function tighten(
  { reach }: Leeway,
  samples: Samples,
  faults: readonly number[],
  round: number,
): void {
  const spread = 2 ** Math.max(0, round - PATIENT_ROUNDS);
  const blamed = new Set<number>();
  for (const fault of new Set(faults)) {
    const ends = [fault + samples.count - 1, fault].map((step) => samples.edgeOf(step));
    for (let further = 0; further < Math.min(spread, reach.length); further++) {
      blamed.add((ends[0] + reach.length - further) % reach.length);
      blamed.add((ends[1] + further) % reach.length);
    }
  }
  for (const edge of blamed) reach[edge] = round < PATIENT_ROUNDS ? reach[edge] / 2 : 0;
}

function withoutCollinear(edges: readonly Segment[]): Segment[] {
  const turning = edges.filter((edge, at) => sideOf(edges.at(at - 1) ?? edge, edge.to) !== 0);
  return segmentsOf(ringOf(turning));
}

export function repairRing(outline: Outline, scene: Scene): void {
  const astride = viasAstride(outline, scene);
  const leeway = new Leeway(outline, scene, astride);
  for (let round = 0; leeway.reach.some((reach) => reach > 0); round++) {
    const samples = new Samples(outline.input.edges, leeway, scene.rules.angles);
    const proposal = propose(samples, scene.rules);
    const faults = faultsOf(proposal, outline, scene, astride);
    if (faults.length === 0) {
      outline.current = new Contour(withoutCollinear(proposal.contour.edges));
      return;
    }
    tighten(leeway, samples, faults, round);
  }
}
