import { Random } from '@stripline/authoring';
import blossom from 'edmonds-blossom-fixed';
import { describe, expect, it } from 'vitest';
import { planarPairs, randomPairs, shuffled, signed } from '../graph/graph.fixture.ts';
import { ShortestPaths } from './shortest-paths.ts';
import { minimumTJoin } from './t-join.ts';

/** A connected graph that need not be planar, and an even number of its nodes. */
function problem(random, side, heaviest) {
  const nodes = side * side;
  const pairs = [...planarPairs(random, side, side, 100), ...randomPairs(random, nodes, 3)];
  const terminals = shuffled([...Array(nodes).keys()], random).slice(
    0,
    2 * random.integer(1, nodes >> 1),
  );
  return { graph: signed(random, nodes, pairs, { heaviest }), terminals };
}

function weightByLibrary({ graph, terminals }) {
  const paths = new ShortestPaths(graph);
  const distances = terminals.map((from) => {
    paths.search(from);
    return terminals.map((to) => paths.distances[to]);
  });
  const edges = distances.flatMap((row, a) =>
    row.slice(0, a).map((distance, b) => [a, b, 1e6 - distance]),
  );
  return blossom(edges, true).reduce((sum, mate, at) => sum + distances[at][mate], 0) / 2;
}

function weightOfJoin({ graph, terminals }, method) {
  const isInJoin = minimumTJoin(graph, terminals, method);
  const degrees = new Uint8Array(graph.nodes);
  graph.ends.forEach((node, half) => (degrees[node] ^= isInJoin[half >> 1]));
  expect([...degrees.keys()].filter((node) => degrees[node])).toEqual(
    terminals.toSorted((a, b) => a - b),
  );
  return graph.weights.reduce((sum, weight, edge) => sum + weight * isInJoin[edge], 0);
}

describe.each([1, 4, 1000])('with weights up to %i', (heaviest) => {
  it('both methods agree with an independent matcher', () => {
    const random = new Random(heaviest);
    for (let trial = 0; trial < 100; trial++) {
      const given = problem(random, random.integer(2, 7), heaviest);
      const due = weightByLibrary(given);
      expect([weightOfJoin(given, 'dense'), weightOfJoin(given, 'sparse')]).toEqual([due, due]);
    }
  });

  it('they agree with each other where blossoms nest deeply', () => {
    const random = new Random(heaviest);
    for (let trial = 0; trial < 6; trial++) {
      const given = problem(random, 16, heaviest);
      expect(weightOfJoin(given, 'sparse')).toBe(weightOfJoin(given, 'dense'));
    }
  });
});
