import { Random } from '@stripline/authoring';
import { expect, it } from 'vitest';
import { bruteForce, planarPairs, randomPairs, signed } from '../graph/graph.fixture.ts';
import { solve } from './solve.ts';

it.each(['dense', 'sparse'])('is optimal on planar graphs, by %s matching', (method) => {
  const random = new Random(1);
  for (let trial = 0; trial < 120; trial++) {
    const pairs = planarPairs(random, 4, 3);
    const graph = signed(random, 13, [...pairs, ...pairs.slice(0, 3), [2, 2]], { fixes: true });
    const { phases, ...claims } = solve(graph, method);
    const best = bruteForce(graph);
    expect([graph.costOf(phases), claims]).toEqual([best, { lowerBound: best, isPlanar: true }]);
  }
});

it('is within 2% on other graphs, above a true bound', () => {
  const random = new Random(2);
  for (let trial = 0; trial < 60; trial++) {
    const graph = signed(random, 14, randomPairs(random, 14, 70), {
      heaviest: random.pick([1, 20]),
    });
    const { phases, lowerBound } = solve(graph, 'sparse');
    const best = bruteForce(graph);
    expect(lowerBound).toBeLessThanOrEqual(best);
    expect(graph.costOf(phases)).toBeLessThanOrEqual(1.02 * best);
  }
});

it('is within 2% on a large graph with a few crossings', () => {
  const random = new Random(3);
  const graph = signed(random, 1600, planarPairs(random, 40, 40, 100));
  const { lowerBound } = solve(graph, 'sparse');
  for (const [u, v] of randomPairs(random, 1600, 5)) graph.add(u, v, 0, 10);
  const { phases, isPlanar } = solve(graph, 'sparse');
  expect(isPlanar).toBe(false);
  expect(graph.costOf(phases)).toBeLessThan(1.02 * lowerBound);
});
