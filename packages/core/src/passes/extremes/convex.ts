// Any 8-convex element is a shifted Minkowski sum of 13 small factors (Déforges, Normand and Babel,
// "Fast recursive grayscale morphology operators: from the algorithm to the pipeline architecture").

import { groupBy } from '../../collections.ts';
import { frame } from '../../graph/build.ts';
import type { Node, Offset } from '../../graph/node.ts';
import { alongLine, lengthOf, over, type Rule, runOf } from './lines.ts';

const ORIGIN = { dx: 0, dy: 0 };
const [E1, E2, E3, E4] = [
  [-1, 0],
  [-1, -1],
  [0, -1],
  [1, -1],
].map(([dx, dy]) => ({ dx, dy }));
const twice = ({ dx, dy }: Offset): Offset => ({ dx: 2 * dx, dy: 2 * dy });

/** In the order in which they are tried. Each holds the origin too. */
const FACTORS: readonly (readonly Offset[])[] = [
  [E1],
  [E3],
  [E2],
  [E4],
  [E1, E3],
  [E1, E2],
  [E2, E3],
  [E3, E4],
  [E2, E3, E4],
  [E1, twice(E1), E2],
  [E3, twice(E3), E2],
  [E3, twice(E3), E4],
  [E3, twice(E3), E2, E4],
].map((steps) => [ORIGIN, ...steps]);

export interface Factorisation {
  readonly factors: readonly (readonly Offset[])[];
  readonly shift: Offset;
}

/** A set of offsets as a grid, with a rim of two so that no factor leaves it. */
class Grid {
  readonly #stride: number;
  readonly #corner: Offset;
  #cells: Uint8Array;
  #members: number[];

  constructor(offsets: readonly Offset[]) {
    const [across, down] = [runOf(offsets, 'dx'), runOf(offsets, 'dy')];
    this.#stride = lengthOf(across) + 4;
    this.#corner = { dx: -across.before - 2, dy: -down.before - 2 };
    this.#members = offsets.map((offset) => this.#stepOf(offset) - this.#stepOf(this.#corner));
    this.#cells = new Uint8Array(this.#stride * (lengthOf(down) + 4));
    for (const member of this.#members) this.#cells[member] = 1;
  }

  /** The one offset left, once there is only one. */
  get last(): Offset | undefined {
    const [member, other] = this.#members;
    if (other !== undefined) return undefined;
    return {
      dx: this.#corner.dx + (member % this.#stride),
      dy: this.#corner.dy + Math.floor(member / this.#stride),
    };
  }

  /** Erodes by a factor, if dilating by it would give the same set back. */
  divideBy(factor: readonly Offset[]): boolean {
    const steps = factor.map((offset) => this.#stepOf(offset));
    const kept = this.#members.filter((member) =>
      steps.every((step) => this.#cells[member + step]),
    );
    const cells = new Uint8Array(this.#cells.length);
    for (const member of kept) cells[member] = 1;
    if (!this.#members.every((member) => steps.some((step) => cells[member - step]))) return false;
    [this.#cells, this.#members] = [cells, kept];
    return true;
  }

  #stepOf({ dx, dy }: Offset): number {
    return dy * this.#stride + dx;
  }
}

/** Whether the offsets are all that lie within their own bounds on x, y, x + y and x - y. */
function isConvex(offsets: readonly Offset[]): boolean {
  const turned = offsets.map(({ dx, dy }) => ({ dx: dx + dy, dy: dx - dy }));
  const [across, down] = [runOf(offsets, 'dx'), runOf(offsets, 'dy')];
  const [rising, falling] = [runOf(turned, 'dx'), runOf(turned, 'dy')];
  let enclosed = 0;
  for (let dy = -down.before; dy <= down.after; dy++) {
    const before = Math.min(across.before, rising.before + dy, falling.before - dy);
    const after = Math.min(across.after, rising.after - dy, falling.after + dy);
    enclosed += Math.max(0, lengthOf({ before, after }));
  }
  return enclosed === offsets.length;
}

/** Nothing if the element is not a sum of the factors. */
export function factorise(offsets: readonly Offset[]): Factorisation | undefined {
  if (!isConvex(offsets)) return undefined;
  const grid = new Grid(offsets);
  const factors: (readonly Offset[])[] = [];
  while (!grid.last) {
    const factor = FACTORS.find((each) => grid.divideBy(each));
    if (!factor) return undefined;
    factors.push(factor);
  }
  return { factors, shift: grid.last };
}

/**
 * Applies the factors in turn, with repeats of a two-pixel step joined into a line. Partial results
 * outside the image matter to pixels inside it, so the work is done in a frame of neutral pixels.
 */
export function byFactors(source: Node, rule: Rule, offsets: readonly Offset[]): Node | undefined {
  const { factors, shift } = factorise(offsets) ?? {};
  if (!factors || !shift) return undefined;
  const [across, down] = [runOf(offsets, 'dx'), runOf(offsets, 'dy')];
  const corner = { dx: -Math.max(0, across.before), dy: -Math.max(0, down.before) };
  const size = {
    width: source.size.width - corner.dx + Math.max(0, across.after),
    height: source.size.height - corner.dy + Math.max(0, down.after),
  };
  let partial = frame(source, corner, size, rule.outside);
  for (const [factor, { length }] of groupBy(factors, (each) => each)) {
    if (factor.length === 2) {
      partial = alongLine(partial, rule, factor[1], { before: 0, after: length });
    } else for (let turn = 0; turn < length; turn++) partial = over(partial, rule, factor);
  }
  return frame(
    partial,
    { dx: shift.dx - corner.dx, dy: shift.dy - corner.dy },
    source.size,
    rule.outside,
  );
}
