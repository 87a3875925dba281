// Maps nodes to the array as FlowPix does: in order, each to the next unit of its kind, and on to the
// next processing engine when there is none. A cluster ends where only one value leaves it.

import {
  type Graph,
  type Node,
  type NodeOf,
  nodesOf,
  readersOf,
  rootsOf,
} from '@stripline/core/passes';
import { times } from '@stripline/core/sdk';
import { type Cluster, isIntrinsic } from '../cluster.ts';
import {
  type ArrayStage,
  fits,
  IDLE_STAGE,
  isStencil,
  type Signal,
  UNIT_KINDS,
  type UnitSetting,
} from './stage.ts';
import { type Held, type Step, stepFor } from './steps.ts';

interface Surroundings {
  readonly stageCount: number;
  readonly roots: ReadonlySet<Node>;
  /** Nodes that earlier clusters have. */
  readonly taken: ReadonlySet<Node>;
  readers(node: Node): readonly Node[];
}

/** Grows one cluster from a window, and keeps the longest whole form that it passes through. */
class Growth {
  readonly #around: Surroundings;
  readonly #input: Node;
  readonly #members = new Set<Node>();
  readonly #stages: ArrayStage[] = [];
  #longest: Cluster | undefined;

  constructor(around: Surroundings, input: Node) {
    this.#around = around;
    this.#input = input;
  }

  from(first: NodeOf<'window'>): Cluster | undefined {
    let window: NodeOf<'window'> | undefined = first;
    let [centre, relayed] = [this.#input, this.#input];
    while (this.#stages.length < this.#around.stageCount) {
      const { held, units } = this.#fillStage(window, { value: window ?? centre, centre, relayed });
      if (!fits('signal', held.value)) break;
      const planes: Node[] = [held.value, centre, relayed];
      const next: NodeOf<'window'> | undefined = planes
        .flatMap((plane) => this.#freeReaders(plane))
        .find(isStencil);
      const main: Node = next?.operands[0] ?? held.value;
      const others = planes.filter((plane) => plane !== main && this.#isWantedOutside(plane));
      const kept: Node = others.find((plane) => this.#members.has(plane)) ?? others[0] ?? main;
      const signalOf = (plane: Node): Signal =>
        (['own', 'centre', 'relayed'] as const)[planes.indexOf(plane)];
      this.#stages.push({ window, units, nextMain: signalOf(main), nextRelayed: signalOf(kept) });
      [window, centre, relayed] = [next, main, kept];
    }
    return this.#longest;
  }

  #fillStage(
    window: NodeOf<'window'> | undefined,
    start: Held,
  ): { held: Held; units: ArrayStage['units'] } {
    const units = new Map<number, UnitSetting>();
    let held = start;
    if (window) {
      this.#members.add(window);
      this.#consider({ ...IDLE_STAGE, window }, window);
    }
    let found = this.#nextStep(held, 0);
    while (found) {
      const { nodes } = found.step;
      for (const node of nodes) this.#members.add(node);
      units.set(found.position, found.step);
      held = { ...held, value: nodes[nodes.length - 1] };
      this.#consider({ ...IDLE_STAGE, window, units: new Map(units) }, held.value);
      found = this.#nextStep(held, found.position + 1);
    }
    return { held, units };
  }

  #nextStep(held: Held, free: number): { step: Step; position: number } | undefined {
    const placed = this.#freeReaders(held.value).flatMap((reader) => {
      const step = stepFor(reader, held);
      const position = UNIT_KINDS.findIndex((kind, at) => at >= free && step?.kinds.includes(kind));
      return step && position >= 0 && step.nodes.every((node) => this.#isFree(node))
        ? { step, position }
        : [];
    });
    return placed.toSorted((a, b) => b.step.nodes.length - a.step.nodes.length)[0];
  }

  #consider(last: ArrayStage, output: Node): void {
    const members = [...this.#members];
    if (members.some((node) => node !== output && this.#isWantedOutside(node))) return;
    const [reader, ...others] = this.#around.readers(output);
    const halves =
      reader?.kind === 'downsample' && others.length === 0 && !this.#around.roots.has(output);
    const stages = [...this.#stages, last];
    // Idle stages go first, since only the last one can give a whole running value.
    const idle = times(this.#around.stageCount - stages.length, () => IDLE_STAGE);
    this.#longest = {
      size: output.size,
      members: halves ? [...members, reader] : members,
      inputs: [this.#input],
      outputs: [halves ? reader : output],
      stages: [...idle, ...stages],
    };
  }

  #isFree(node: Node): boolean {
    return !this.#members.has(node) && !this.#around.taken.has(node);
  }

  #freeReaders(node: Node): Node[] {
    return this.#around.readers(node).filter((reader) => this.#isFree(reader));
  }

  #isWantedOutside(node: Node): boolean {
    const { roots } = this.#around;
    return roots.has(node) || this.#around.readers(node).some((each) => !this.#members.has(each));
  }
}

/** The parts of a graph that the array can run. */
export function arrayClusters(graph: Graph, stageCount: number): Cluster[] {
  const nodes = nodesOf(graph);
  const taken = new Set<Node>();
  const around = { stageCount, taken, roots: new Set(rootsOf(graph)), readers: readersOf(nodes) };
  const clusters: Cluster[] = [];
  for (const node of nodes.filter(isStencil)) {
    const [input] = node.operands;
    if (taken.has(node) || isIntrinsic(input)) continue;
    const cluster = new Growth(around, input).from(node);
    if (!cluster) continue;
    for (const member of cluster.members) taken.add(member);
    clusters.push(cluster);
  }
  return clusters;
}
