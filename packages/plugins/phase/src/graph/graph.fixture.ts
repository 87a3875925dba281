import { FIXED, SignedGraph } from './signed-graph.ts';

export function shuffled(items, random) {
  return items
    .map((item) => [random.integer(0, 1e9), item])
    .sort((a, b) => a[0] - b[0])
    .map(([, item]) => item);
}

/** The edges of a grid with diagonals, renumbered and shuffled; `percent` of them are kept. */
export function planarPairs(random, columns, rows, percent = 85) {
  const names = shuffled([...Array(columns * rows).keys()], random);
  const at = (x, y) => names[y * columns + x];
  const pairs = [];
  for (let y = 0; y < rows; y++) {
    for (let x = 0; x < columns; x++) {
      if (x > 0) pairs.push([at(x - 1, y), at(x, y)]);
      if (y > 0) pairs.push([at(x, y - 1), at(x, y)]);
      if (x > 0 && y > 0) {
        pairs.push(
          random.pick([
            [at(x - 1, y - 1), at(x, y)],
            [at(x, y - 1), at(x - 1, y)],
          ]),
        );
      }
    }
  }
  return shuffled(
    pairs.filter(() => random.integer(1, 100) <= percent),
    random,
  );
}

export function randomPairs(random, nodes, count) {
  return Array.from({ length: count }, () => [
    random.integer(0, nodes - 1),
    random.integer(0, nodes - 1),
  ]);
}

/** With `fixes`, some disjoint edges cannot be removed. */
export function signed(random, nodes, pairs, { heaviest = 20, fixes = false } = {}) {
  const graph = new SignedGraph(nodes);
  const paired = new Set();
  for (const [u, v] of pairs) {
    const isFixed =
      fixes && u !== v && !paired.has(u) && !paired.has(v) && random.integer(0, 2) === 0;
    if (isFixed) paired.add(u).add(v);
    graph.add(
      u,
      v,
      isFixed ? 1 : random.integer(0, 1),
      isFixed ? FIXED : random.integer(fixes ? 0 : 1, heaviest),
    );
  }
  return graph;
}

export function bruteForce(graph) {
  const phases = new Uint8Array(graph.nodes);
  let best = graph.costOf(phases);
  for (let step = 1; step < 2 ** (graph.nodes - 1); step++) {
    phases[31 - Math.clz32(step & -step)] ^= 1;
    best = Math.min(best, graph.costOf(phases));
  }
  return best;
}
