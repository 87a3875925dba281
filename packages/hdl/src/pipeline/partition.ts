// Splits a graph into clusters that fit the folded chain, around any that the array has taken.

import { type Graph, type Node, nodesOf, readersOf, rootsOf } from '@stripline/core/passes';
import { sameSize, type Size } from '@stripline/core/sdk';
import { type Cluster, isComputed, isIntrinsic } from './cluster.ts';
import { foldedProgram } from './folded/program.ts';
import { LONGEST_SIDE, narrowestUsefulStrip, type Shape } from './limits.ts';

/** Whether a cluster can run by itself, with all its planes in the stream. */
function fits(cluster: Cluster, shape: Shape): boolean {
  const routes = { loads: new Map(), stores: new Set<Node>(), emitted: cluster.outputs };
  const { instructions, cells, ringRows, halo } = foldedProgram(cluster, routes);
  const columns = Math.min(LONGEST_SIDE, (2 ** shape.addressBits - cells) / ringRows);
  return (
    instructions.length <= 2 ** shape.programBits &&
    columns >= Math.min(cluster.size.width, narrowestUsefulStrip(halo.dx)) &&
    narrowestUsefulStrip(halo.dy) <= LONGEST_SIDE
  );
}

/** The size at which the engine works on a node. */
function domainOf(node: Node): Size {
  return node.kind === 'downsample' ? node.operands[0].size : node.size;
}

class Partitioner {
  readonly #shape: Shape;
  readonly #roots: ReadonlySet<Node>;
  readonly #readers: (node: Node) => readonly Node[];
  readonly #done = new Set<Node>();
  #waiting: Node[];
  #claimed: readonly Cluster[];

  constructor(graph: Graph, shape: Shape, claimed: readonly Cluster[]) {
    const nodes = nodesOf(graph);
    const taken = new Set(claimed.flatMap(({ members }) => members));
    this.#shape = shape;
    this.#roots = new Set(rootsOf(graph));
    this.#readers = readersOf(nodes);
    this.#waiting = nodes.filter((node) => isComputed(node, shape) && !taken.has(node));
    this.#claimed = claimed;
  }

  *clusters(): Generator<Cluster> {
    while (this.#waiting.length + this.#claimed.length > 0) {
      const cluster =
        this.#claimed.find(({ inputs }) => this.#isReady(inputs[0])) ??
        this.#longestFit(this.#candidates());
      for (const member of cluster.members) this.#done.add(member);
      this.#waiting = this.#waiting.filter((node) => !this.#done.has(node));
      this.#claimed = this.#claimed.filter((each) => each !== cluster);
      yield cluster;
    }
  }

  #isReady(node: Node): boolean {
    if (isComputed(node, this.#shape)) return this.#done.has(node);
    return node.operands.every((operand) => this.#isReady(operand));
  }

  /** The waiting nodes that could run together with the first, in order. */
  #candidates(): Node[] {
    const size = domainOf(this.#waiting[0]);
    const chosen = new Set<Node>();
    const isAtHand = (node: Node): boolean =>
      this.#isReady(node) || (chosen.has(node) && node.kind !== 'downsample');
    for (const node of this.#waiting) {
      if (sameSize(domainOf(node), size) && node.operands.every(isAtHand)) chosen.add(node);
      if (chosen.size === 2 ** this.#shape.programBits) break;
    }
    return [...chosen];
  }

  #longestFit(candidates: readonly Node[]): Cluster {
    const attempt = (count: number): Cluster | undefined => {
      const cluster = this.#clusterOf(candidates.slice(0, count));
      return fits(cluster, this.#shape) ? cluster : undefined;
    };
    let best = attempt(candidates.length);
    if (best) return best;
    let [low, high] = [1, candidates.length - 1];
    while (low <= high) {
      const middle = (low + high) >> 1;
      const cluster = attempt(middle);
      best = cluster ?? best;
      [low, high] = cluster ? [middle + 1, high] : [low, middle - 1];
    }
    if (!best) throw new Error('A single stage does not fit the pipeline engine.');
    return best;
  }

  #clusterOf(members: readonly Node[]): Cluster {
    const inside = new Set(members);
    const operands = new Set(members.flatMap((node) => node.operands));
    const isWanted = (node: Node): boolean =>
      this.#roots.has(node) || this.#readers(node).some((reader) => !inside.has(reader));
    return {
      size: domainOf(members[0]),
      members,
      inputs: [...operands].filter((node) => !inside.has(node) && !isIntrinsic(node)),
      outputs: members.filter(isWanted),
    };
  }
}

/** All of a graph's clusters, each after those that it reads. */
export function partition(graph: Graph, shape: Shape, claimed: readonly Cluster[] = []): Cluster[] {
  return [...new Partitioner(graph, shape, claimed).clusters()];
}
