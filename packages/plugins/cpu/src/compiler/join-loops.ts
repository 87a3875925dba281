// A separable window is a column loop and then a row loop, with a buffer between them. Where only
// the row loop reads that buffer, the two become one: column results stay in registers, and their
// neighbours are found by sliding lanes.

import { groupBy } from '@stripline/core/sdk';
import { type Loop, type Plan, type RowSource, WIDEST_STEP } from './plan.ts';
import { SAME_ROW } from './row-maps.ts';

/** A sliding step is longer than this, so that one step holds all that an edge reflects. */
export const LONGEST_SLIDE = 15;

/** The loop needs a whole step on each side of another. */
const NARROWEST_ROW = 3 * WIDEST_STEP;

interface Use {
  readonly loop: Loop;
  readonly source: RowSource;
}

/** The loop into which `feeder` can slide, if there is one. */
function hostFor(feeder: Loop, usesOf: ReadonlyMap<RowSource['store'], Use[]>): Loop | undefined {
  const uses = feeder.writes.flatMap(({ store }) => usesOf.get(store) ?? []);
  const host = uses[0]?.loop;
  if (!host || host.feeder || feeder.feeder || host.reducer) return undefined;
  const isSlidable = feeder.writes.every(
    ({ store }) => store.kind === 'buffer' && !store.spread && store.margin <= LONGEST_SLIDE,
  );
  const isAlongside = uses.every(({ loop, source }) => loop === host && source.rows === SAME_ROW);
  const { width } = feeder.size;
  return isSlidable && isAlongside && host.size.width === width && width >= NARROWEST_ROW
    ? host
    : undefined;
}

export function joinLoops(plan: Plan): Plan {
  const uses = plan.loops.flatMap((loop) => loop.sources.map((source) => ({ loop, source })));
  const usesOf = groupBy(uses, ({ source }) => source.store);
  const joined = new Set<Loop>();
  // A loop takes one feeder, so those that would save the most stores go first.
  for (const feeder of plan.loops.toSorted((a, b) => b.writes.length - a.writes.length)) {
    const host = hostFor(feeder, usesOf);
    if (!host || joined.has(host)) continue;
    const isFed = ({ store }: RowSource): boolean =>
      feeder.writes.some((write) => write.store === store);
    host.feeder = feeder;
    host.sources = [...feeder.sources, ...host.sources.filter((source) => !isFed(source))];
    joined.add(feeder);
  }
  return { ...plan, loops: plan.loops.filter((loop) => !joined.has(loop)) };
}
