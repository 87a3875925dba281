// Pairs as much as it can of two circuits that differ, so that what is left is the fault. It grows
// outwards from the ports, and uses weaker evidence only when the stronger has run out everywhere.

import { remember } from '@stripline/core/sdk';
import type { Both } from './circuit.ts';
import { type Graph, mix, type Partners, UNPAIRED } from './graph.ts';

/** How far the strongest evidence looks, in terminals. */
const FAR_SIGHT = 6;

/** What two neighbours of a pair must share, besides their role, to be taken for each other. */
interface Evidence {
  readonly looks: Int32Array;
  /** Whether they must also be on the same paired vertices. */
  readonly needsContext: boolean;
}

/** Pairs still to be looked around, or the ties that were found around one. */
type TieStack = (number | Iterator<Both<number>>)[];

/** Hashes each vertex's surroundings. Ports keep their colours, and so keep a fault from spreading. */
function surroundings(graph: Graph, colours: Int32Array, rounds: number): Int32Array {
  if (rounds === 0) return colours;
  const { starts, neighbours, roles } = graph;
  const wider = colours.map((colour, vertex) => {
    if (graph.isPort(vertex)) return colour;
    let sum = 0;
    for (let edge = starts[vertex]; edge < starts[vertex + 1]; edge++) {
      sum = (sum + mix(colours[neighbours[edge]], roles[edge])) | 0;
    }
    return mix(sum, colour);
  });
  return surroundings(graph, wider, rounds - 1);
}

class Growth {
  readonly partners: Partners;
  readonly #graph: Graph;
  /** A hash of each vertex's paired neighbours. */
  readonly #contexts: Int32Array;
  /** The layout's vertex of each pair, in the order of pairing. */
  readonly #paired: number[] = [];
  readonly #levels: readonly (Evidence & { done: number })[];
  readonly #tieLevels: readonly (Evidence & { stack: TieStack; isAtPorts: boolean })[];

  constructor(graph: Graph, sizedColours: Int32Array) {
    this.#graph = graph;
    this.partners = new Int32Array(graph.size).fill(UNPAIRED);
    this.#contexts = new Int32Array(graph.size);
    const far = surroundings(graph, sizedColours, FAR_SIGHT);
    const near = surroundings(graph, sizedColours, 2);
    const shape = surroundings(graph, graph.colours, 2);
    const strong = [far, near, shape, graph.colours].map((looks) => ({
      looks,
      needsContext: true,
    }));
    const weak = [shape, graph.colours].map((looks) => ({ looks, needsContext: false }));
    this.#levels = [...strong, ...weak].map((evidence) => ({ ...evidence, done: 0 }));
    this.#tieLevels = [false, true].flatMap((isAtPorts) =>
      strong.map((evidence) => ({ ...evidence, isAtPorts, stack: [] })),
    );
  }

  grow(): void {
    for (const port of this.#graph.ports) this.#pair(port);
    while (this.#pairLoneCandidates() || this.#breakTie());
  }

  #pair([left, right]: Both<number>): void {
    const { starts, neighbours, roles } = this.#graph;
    this.partners[left] = right;
    this.partners[right] = left;
    this.#paired.push(left);
    for (const { stack, isAtPorts } of this.#tieLevels) {
      if (isAtPorts === this.#graph.isPort(left)) stack.push(left);
    }
    for (const vertex of [left, right]) {
      for (let edge = starts[vertex]; edge < starts[vertex + 1]; edge++) {
        this.#contexts[neighbours[edge]] += mix(left, roles[edge]);
      }
    }
  }

  #isFree(vertex: number): boolean {
    return this.partners[vertex] === UNPAIRED;
  }

  /** The unpaired neighbours of a pair, in groups that the evidence cannot tell apart. */
  #candidatesAround(left: number, { looks, needsContext }: Evidence): Iterable<Both<number[]>> {
    const { starts, neighbours, roles } = this.#graph;
    let groups: Map<number, Both<number[]>> | undefined;
    for (const vertex of [left, this.partners[left]]) {
      for (let edge = starts[vertex]; edge < starts[vertex + 1]; edge++) {
        const other = neighbours[edge];
        if (!this.#isFree(other)) continue;
        const context = mix(needsContext ? this.#contexts[other] : 0, roles[edge]);
        const key = (context >> 12) * 2 ** 32 + looks[other];
        groups ??= new Map();
        const group = remember(groups, key, (): Both<number[]> => [[], []]);
        group[this.#graph.sideOf(other)].push(other);
      }
    }
    return groups?.values() ?? [];
  }

  /** Looks around one more pair. Returns false when all have been seen at every level. */
  #pairLoneCandidates(): boolean {
    const level = this.#levels.find(({ done }) => done < this.#paired.length);
    if (!level) return false;
    for (const [lefts, rights] of this.#candidatesAround(this.#paired[level.done++], level)) {
      if (lefts.length !== 1 || rights.length !== 1) continue;
      if (this.#isFree(lefts[0]) && this.#isFree(rights[0])) this.#pair([lefts[0], rights[0]]);
    }
    return true;
  }

  /**
   * The latest pairs come first, and the ports last of all: a guess on a supply may lie anywhere, and
   * so contradict the guesses before it.
   */
  #breakTie(): boolean {
    for (const level of this.#tieLevels) {
      for (let top; (top = level.stack.pop()) !== undefined;) {
        const ties = typeof top === 'number' ? this.#tiesAround(top, level) : top;
        const tie = ties.next();
        if (tie.done) continue;
        level.stack.push(ties);
        this.#pair(tie.value);
        return true;
      }
    }
    return false;
  }

  *#tiesAround(left: number, evidence: Evidence): Generator<Both<number>> {
    const widthOf = (vertex: number): number => this.#graph.deviceAt(vertex)?.width ?? 0;
    for (const group of this.#candidatesAround(left, evidence)) {
      const [lefts, rights] = group.map((side) => side.sort((a, b) => widthOf(a) - widthOf(b)));
      let at = 0;
      for (const candidate of lefts) {
        while (at < rights.length && !this.#isFree(rights[at])) at++;
        if (at < rights.length && this.#isFree(candidate)) yield [candidate, rights[at]];
      }
    }
  }
}

export function pairOutwards(graph: Graph, sizedColours: Int32Array): Partners {
  const growth = new Growth(graph, sizedColours);
  growth.grow();
  return growth.partners;
}
