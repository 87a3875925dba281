// Lowers the cost of phases on a graph that is not planar, by annealing copies of them.

import { randomFractions } from '@stripline/core/sdk';
import { type Adjacency, adjacencyOf, NONE } from '../graph/adjacency.ts';
import type { SignedGraph } from '../graph/signed-graph.ts';
import { adoptCheaperPatches } from './adopt.ts';

const ROUNDS = 12;
const SWEEPS = 40;
/** Each round starts at one of these temperatures in turn, as a share of the median weight. */
const WARMTHS = [0.6, 1, 1.6];

/** A rise of so many temperatures is too unlikely to be worth a draw. */
const NEGLIGIBLE = 7;
/** Fixed, so that every run gives the same phases. */
const SEED = 0x5bc4_00e0;

/** Flips each node that gains by it, and others by chance at a temperature. Returns how many. */
function sweep(
  graph: SignedGraph,
  { first, next }: Adjacency,
  phases: Uint8Array,
  temperature: number,
  random: () => number,
) {
  const { ends, differs, weights } = graph;
  let flipped = 0;
  for (let node = 0; node < graph.nodes; node++) {
    let rise = 0;
    for (let half = first[node]; half !== NONE; half = next[half]) {
      const isBroken = phases[node] ^ phases[ends[half ^ 1]] ^ differs[half >> 1];
      rise += weights[half >> 1] * (1 - 2 * isBroken);
    }
    if (rise >= NEGLIGIBLE * temperature) continue;
    if (rise >= 0 && random() * (1 + Math.exp(rise / temperature)) >= 1) continue;
    phases[node] ^= 1;
    flipped++;
  }
  return flipped;
}

/** Changes `phases` in place. It stops early if the cost reaches `lowerBound`. */
export function anneal(graph: SignedGraph, phases: Uint8Array, lowerBound: number): void {
  const adjacency = adjacencyOf(graph);
  const random = randomFractions(SEED);
  const median = Float64Array.from(graph.weights).sort()[graph.edges >> 1];
  const descend = (state: Uint8Array): void => {
    while (sweep(graph, adjacency, state, 0, random) > 0);
  };
  for (let round = 0; round < ROUNDS && graph.costOf(phases) > lowerBound; round++) {
    const rival = phases.slice();
    for (let left = SWEEPS; left > 0; left--) {
      const temperature = (WARMTHS[round % WARMTHS.length] * median * left) / SWEEPS;
      sweep(graph, adjacency, rival, temperature, random);
    }
    descend(rival);
    adoptCheaperPatches(graph, phases, rival);
    descend(phases);
  }
}
