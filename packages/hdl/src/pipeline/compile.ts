// Splits a graph into clusters that fit the engine. Between clusters, planes go through the host.

import {
  type Graph,
  type Node,
  nodesOf,
  reachOf,
  readersOf,
  rootsOf,
} from '@stripline/core/passes';
import { sameSize, type Size } from '@stripline/core/sdk';
import { assemble, type Assembly } from './assemble.ts';
import { type Cluster, isIntrinsic } from './cluster.ts';
import { LONGEST_SIDE, narrowestUsefulStrip, reachFits, type Shape } from './limits.ts';
import { lower } from './lower.ts';
import { type Schedule, scheduleCluster } from './segments.ts';

export interface ClusterProgram extends Cluster, Assembly, Pick<Schedule, 'rings' | 'halo'> {
  /** The widest strip whose line buffers fit. */
  readonly stripWidth: number;
}

export interface CompiledGraph {
  /** The graph that the programs' nodes belong to. */
  readonly graph: Graph;
  readonly programs: readonly ClusterProgram[];
}

function programFor(cluster: Cluster, shape: Shape): ClusterProgram | undefined {
  const schedule = scheduleCluster(cluster);
  const { rings, halo } = schedule;
  const assembly = assemble(cluster, schedule);
  const rows = [...rings.values()].reduce((total, bits) => total + 2 ** bits, 0);
  const room = Math.floor((2 ** shape.addressBits - assembly.cells) / rows);
  const stripWidth = Math.min(room, LONGEST_SIDE, cluster.size.width);
  const fits =
    assembly.segments.flat().length <= 2 ** shape.programBits &&
    stripWidth >= Math.min(cluster.size.width, narrowestUsefulStrip(halo.dx)) &&
    narrowestUsefulStrip(halo.dy) <= LONGEST_SIDE;
  return fits ? { ...cluster, ...assembly, rings, halo, stripWidth } : undefined;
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

  constructor(graph: Graph, shape: Shape) {
    const nodes = nodesOf(graph);
    this.#shape = shape;
    this.#roots = new Set(rootsOf(graph));
    this.#readers = readersOf(nodes);
    this.#waiting = nodes.filter((node) => !this.#isSupplied(node));
  }

  *programs(): Generator<ClusterProgram> {
    while (this.#waiting.length > 0) {
      const program = this.#longestFit(this.#candidates());
      for (const member of program.members) this.#done.add(member);
      this.#waiting = this.#waiting.filter((node) => !this.#done.has(node));
      yield program;
    }
  }

  /** Whether a node only says which pixels the host is to send, or needs no pixels at all. */
  #isSupplied(node: Node): boolean {
    if (node.kind === 'window') return !reachFits(reachOf(node.taps), this.#shape);
    return node.kind !== 'pointwise' && node.kind !== 'downsample';
  }

  #isReady(node: Node): boolean {
    if (!this.#isSupplied(node)) return this.#done.has(node);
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

  #longestFit(candidates: readonly Node[]): ClusterProgram {
    const attempt = (count: number): ClusterProgram | undefined =>
      programFor(this.#clusterOf(candidates.slice(0, count)), this.#shape);
    let best = attempt(candidates.length);
    let [low, high] = best ? [1, 0] : [1, candidates.length - 1];
    while (low <= high) {
      const middle = (low + high) >> 1;
      const program = attempt(middle);
      best = program ?? best;
      [low, high] = program ? [middle + 1, high] : [low, middle - 1];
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

export function compileGraph(source: Graph, shape: Shape): CompiledGraph {
  const graph = lower(source, shape);
  return { graph, programs: [...new Partitioner(graph, shape).programs()] };
}
