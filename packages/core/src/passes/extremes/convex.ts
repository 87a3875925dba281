// Any 8-convex element is a shifted Minkowski sum of 13 small factors (Déforges, Normand and Babel,
// "Fast recursive grayscale morphology operators: from the algorithm to the pipeline architecture").

import { groupBy } from '../../collections.ts';
import { frame } from '../../graph/build.ts';
import type { Node, Offset } from '../../graph/node.ts';
import { alongLine, lengthOf, over, type Rule, type Run, runOf } from './lines.ts';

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

/** A set with at most one run in each row, by the row's dy. Eroding such a set gives another. */
type Rows = ReadonlyMap<number, Run>;

const NO_RUN: Run = { before: -Infinity, after: -Infinity };

function shifted({ before, after }: Run, dx: number): Run {
  return { before: before - dx, after: after + dx };
}

function erode(rows: Rows, factor: readonly Offset[]): Rows {
  const eroded = new Map<number, Run>();
  for (const row of rows.keys()) {
    const runs = factor.map(({ dx, dy }) => shifted(rows.get(row + dy) ?? NO_RUN, -dx));
    const common = runs.reduce((a, b) => ({
      before: Math.min(a.before, b.before),
      after: Math.min(a.after, b.after),
    }));
    if (lengthOf(common) > 0) eroded.set(row, common);
  }
  return eroded;
}

/** Whether dilating `part` by a factor leaves no pixel of `whole` uncovered. */
function rebuilds(whole: Rows, part: Rows, factor: readonly Offset[]): boolean {
  return [...whole].every(([row, { before, after }]) => {
    const runs = factor.map(({ dx, dy }) => shifted(part.get(row - dy) ?? NO_RUN, dx));
    let next = -before;
    for (const run of runs.toSorted((a, b) => (a.before > b.before ? -1 : 1))) {
      if (-run.before <= next) next = Math.max(next, run.after + 1);
    }
    return next > after;
  });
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
  const byRow = [...groupBy(offsets, ({ dy }) => dy)];
  let rows: Rows = new Map(byRow.map(([dy, members]) => [dy, runOf(members, 'dx')]));
  const factors: (readonly Offset[])[] = [];
  for (;;) {
    const [[dy, first]] = rows;
    if (rows.size === 1 && lengthOf(first) === 1) {
      return { factors, shift: { dx: first.after, dy } };
    }
    const factor = FACTORS.find((each) => rebuilds(rows, erode(rows, each), each));
    if (!factor) return undefined;
    rows = erode(rows, factor);
    factors.push(factor);
  }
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
