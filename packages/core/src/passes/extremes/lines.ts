// A line of any length, as passes of a few taps that each build on the last.

import { times } from '../../collections.ts';
import { window } from '../../graph/build.ts';
import type { Node, Offset, Window } from '../../graph/node.ts';

/** Up to this many taps, one pass is cheaper than two shorter ones. */
const LONGEST_DIRECT_RUN = 7;
/** Each further pass makes a run this many times longer. */
const GROWTH = 4;

/** The steps from `-before` to `after`. */
export interface Run {
  readonly before: number;
  readonly after: number;
}

/** How a minimum or maximum treats its taps, whichever they are. */
export type Rule = Omit<Window, 'taps'>;

export function over(source: Node, rule: Rule, offsets: readonly Offset[]): Node {
  if (offsets.length === 1 && offsets[0].dx === 0 && offsets[0].dy === 0) return source;
  return window(source, {
    ...rule,
    taps: offsets.map(({ dx, dy }) => ({ dx: dx + 0, dy: dy + 0, weight: 1 })),
  });
}

/** The steps of each pass that grows a single pixel into the run. */
function passesFor(run: Run): number[][] {
  const passes: number[][] = [];
  let { before, after } = run;
  for (let covered = 1; before + after > 0;) {
    const most = (covered === 1 && before + after < LONGEST_DIRECT_RUN ? Infinity : GROWTH) - 1;
    const growth = Math.min(before + after, covered * most);
    const back = Math.min(before, Math.max(growth >> 1, growth - after));
    const steps = times(Math.ceil(growth / covered), (step) => step * covered - back);
    passes.push([...steps, growth - back]);
    covered += growth;
    before -= back;
    after -= growth - back;
  }
  return passes;
}

/** A pass may step outside the image and back, so `rule` must make that harmless. */
export function alongLine(source: Node, rule: Rule, { dx, dy }: Offset, run: Run): Node {
  return passesFor(run).reduce(
    (partial, steps) =>
      over(
        partial,
        rule,
        steps.map((step) => ({ dx: step * dx, dy: step * dy })),
      ),
    source,
  );
}

/** The bounds of some taps along one axis. `before` is negative if they all lie after the origin. */
export function runOf(offsets: readonly Offset[], axis: keyof Offset): Run {
  return {
    before: offsets.reduce((most, offset) => Math.max(most, -offset[axis]), -Infinity),
    after: offsets.reduce((most, offset) => Math.max(most, offset[axis]), -Infinity),
  };
}

export function lengthOf({ before, after }: Run): number {
  return before + after + 1;
}
