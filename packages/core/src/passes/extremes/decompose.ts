import { times } from '../../collections.ts';
import type { Node, NodeOf, Offset } from '../../graph/node.ts';
import { inOrder } from '../../graph/traverse.ts';
import { type Pass, rewrite } from '../rewrite.ts';
import { byColumns } from './columns.ts';
import { byFactors } from './convex.ts';
import { alongLine, lengthOf, over, type Rule, runOf } from './lines.ts';

/** What a target pays for things, counted in taps. */
export interface ExtremeCosts {
  /** Storing a row, and starting a loop over it. */
  readonly pass: number;
  /** Changing the image's size. */
  readonly frame: number;
  /** Its own running maximum down a column, of any length. Such columns are left whole. */
  readonly runningColumn: number;
}

export interface Decomposition {
  readonly method: string;
  readonly node: Node;
  /** In taps per pixel. */
  readonly cost: number;
}

/** Whether a window is a column that holds its origin, and is best done by a running maximum. */
export function isRunningColumn({ reducer, taps }: NodeOf<'window'>, costs: ExtremeCosts): boolean {
  const run = runOf(taps, 'dy');
  const isWhole = taps.length === lengthOf(run) && Math.min(run.before, run.after) >= 0;
  const isExtreme = reducer === 'min' || reducer === 'max';
  return (
    isExtreme && isWhole && taps.length > costs.runningColumn && taps.every(({ dx }) => dx === 0)
  );
}

class Chooser {
  readonly #rule: Rule;
  readonly #operator: 'min' | 'max';
  readonly #costs: ExtremeCosts;

  constructor({ reducer, border, outside }: Rule, costs: ExtremeCosts) {
    this.#rule = { reducer, border, outside };
    this.#operator = reducer === 'min' ? 'min' : 'max';
    this.#costs = costs;
  }

  choose(source: Node, offsets: readonly Offset[]): Decomposition {
    const [across, down] = [runOf(offsets, 'dx'), runOf(offsets, 'dy')];
    const holdsOrigin = Math.min(across.before, across.after, down.before, down.after) >= 0;
    const methods: Record<string, Node | undefined> = {
      'direct taps': over(source, this.#rule, offsets),
    };
    if (holdsOrigin && offsets.length === lengthOf(across) * lengthOf(down)) {
      // Such a run reaches the edge whenever it passes it, so repeating the edge is as good as skipping.
      const rule: Rule = { ...this.#rule, border: 'replicate', outside: 0 };
      const inPasses = alongLine(source, rule, { dx: 0, dy: 1 }, down);
      const column = over(
        source,
        rule,
        times(lengthOf(down), (row) => ({ dx: 0, dy: row - down.before })),
      );
      methods['columns, then rows'] = alongLine(inPasses, rule, { dx: 1, dy: 0 }, across);
      methods['a running maximum down columns, then rows'] = this.#isRunning(column, source)
        ? alongLine(column, rule, { dx: 1, dy: 0 }, across)
        : undefined;
      delete methods['direct taps'];
    } else if (lengthOf(across) > 1 && lengthOf(down) > 1) {
      methods['column runs'] = byColumns(
        source,
        this.#operator,
        offsets,
        (from, part) => this.choose(from, part).node,
      );
      if (this.#costs.frame < Infinity) {
        methods['8-convex factors'] = byFactors(source, this.#rule, offsets);
      }
    }
    const priced = Object.entries(methods).flatMap(([method, node]) =>
      node ? { method, node, cost: this.#costOf(node, source) } : [],
    );
    return priced.reduce((best, next) => (next.cost < best.cost ? next : best));
  }

  #isRunning(node: Node, source: Node): boolean {
    return node !== source && node.kind === 'window' && isRunningColumn(node, this.#costs);
  }

  #costOf(result: Node, source: Node): number {
    const { pass, frame, runningColumn } = this.#costs;
    const added = inOrder([result], (node) => node === source).filter((node) => node !== source);
    const costs = added.map((node) => {
      if (node.kind !== 'window') return node.kind === 'frame' ? frame : 0;
      return this.#isRunning(node, source) ? runningColumn : node.taps.length;
    });
    const stored = new Set(
      added.flatMap((node) => (node.kind === 'pointwise' ? [] : node.operands)),
    );
    stored.delete(source);
    return costs.reduce((a, b) => a + b, pass * stored.size);
  }
}

/** The cheapest way to take a minimum or maximum that skips what is outside the image. */
export function decomposeExtreme(node: NodeOf<'window'>, costs: ExtremeCosts): Decomposition {
  return new Chooser(node, costs).choose(node.operands[0], node.taps);
}

/** Gives each minimum and maximum its cheapest method. No method changes a pixel. */
export function decomposeExtremes(costs: ExtremeCosts): Pass {
  return (graph) =>
    rewrite(graph, (node) =>
      node.kind === 'window' && node.border === 'skip'
        ? decomposeExtreme(node, costs).node
        : undefined,
    );
}
