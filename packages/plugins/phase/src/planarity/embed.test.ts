import { Random } from '@stripline/authoring';
import { expect, it } from 'vitest';
import { blocksOf } from '../graph/blocks.ts';
import { planarPairs, randomPairs, shuffled, signed } from '../graph/graph.fixture.ts';
import { embed, isPlanar } from './embed.ts';

const graphOf = (nodes, pairs) => ({ nodes, ends: pairs.flat() });
const pairsOf = (these, those) =>
  these.flatMap((u) => those.filter((v) => v > u).map((v) => [u, v]));
const K5 = pairsOf([0, 1, 2, 3, 4], [0, 1, 2, 3, 4]);
const K33 = pairsOf([0, 1, 2], [3, 4, 5]);

/** Euler's formula holds only for a true plane drawing, so it certifies one. */
function eulerCharacteristics(graph) {
  return [...blocksOf(graph)].flatMap((edges) => {
    const { graph: block } = graph.subgraph(edges);
    const faces = embed(block);
    return faces ? block.nodes - block.edges + faces.count : 'not planar';
  });
}

it('draws every planar graph', () => {
  const random = new Random(1);
  for (let trial = 0; trial < 200; trial++) {
    const [columns, rows] = [random.integer(2, 9), random.integer(2, 9)];
    const graph = signed(
      random,
      columns * rows,
      planarPairs(random, columns, rows, random.integer(70, 100)),
    );
    expect(eulerCharacteristics(graph).filter((each) => each !== 2)).toEqual([]);
  }
});

it('draws no graph wrongly', () => {
  const random = new Random(2);
  const found = Array.from({ length: 500 }, () =>
    eulerCharacteristics(signed(random, 10, randomPairs(random, 10, 23)).simplified().graph),
  );
  expect(new Set(found.flat())).toEqual(new Set([2, 'not planar']));
});

it.each([
  ['K5', K5],
  ['K3,3', K33],
])('refuses a subdivided %s, and takes it less any one edge', (_, pairs) => {
  const random = new Random(3);
  const subdivided = shuffled(
    pairs.flatMap(([u, v], at) => [
      [u, 6 + at],
      [6 + at, v],
    ]),
    random,
  );
  expect(isPlanar(graphOf(16, subdivided))).toBe(false);
  expect(subdivided.every((_edge, at) => isPlanar(graphOf(16, subdivided.toSpliced(at, 1))))).toBe(
    true,
  );
});

it('needs no deep recursion', () => {
  const nodes = 200_000;
  expect(
    embed(
      graphOf(
        nodes,
        Array.from({ length: nodes }, (_, at) => [at, (at + 1) % nodes]),
      ),
    ).count,
  ).toBe(2);
});
