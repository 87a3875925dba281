// Any flat element is a union of vertical runs. Each distinct run is found once, from the longest
// one already found inside it, and every column that has that run then costs a single tap.

import { groupBy, times } from '../../collections.ts';
import { pointwise } from '../../graph/build.ts';
import type { Node, Offset } from '../../graph/node.ts';
import { lengthOf, type Run } from './lines.ts';

/** Takes the minimum or maximum of a source over some offsets, by the best method for those. */
export type Reduce = (source: Node, offsets: readonly Offset[]) => Node;

interface Column extends Run {
  readonly dx: number;
}

function columnsOf(offsets: readonly Offset[]): Column[] {
  return [...groupBy(offsets, ({ dx }) => dx)].flatMap(([dx, members]) => {
    const rows = new Set(members.map(({ dy }) => dy));
    const tops = [...rows].filter((dy) => !rows.has(dy - 1));
    return tops.map((top) => {
      let bottom = top;
      while (rows.has(bottom + 1)) bottom++;
      return { dx, before: -top, after: bottom };
    });
  });
}

export function byColumns(
  source: Node,
  operator: 'min' | 'max',
  offsets: readonly Offset[],
  reduce: Reduce,
): Node {
  const groups = [
    ...groupBy(columnsOf(offsets), ({ before, after }) => `${before} ${after}`).values(),
  ];
  const found: { run: Run; node: Node }[] = [];
  const parts = groups
    .toSorted(([a], [b]) => lengthOf(a) - lengthOf(b))
    .map((columns) => {
      const [run] = columns;
      const inner = found.findLast(
        (each) => each.run.before <= run.before && each.run.after <= run.after,
      );
      const rows = times(lengthOf(run), (row) => ({ dx: 0, dy: row - run.before }));
      const missing = rows.filter(
        ({ dy }) => !inner || dy < -inner.run.before || dy > inner.run.after,
      );
      const isExtension = inner && 2 * missing.length < rows.length + 2;
      const node = isExtension
        ? pointwise(operator, inner.node, reduce(source, missing))
        : reduce(source, rows);
      found.push({ run, node });
      return reduce(
        node,
        columns.map(({ dx }) => ({ dx, dy: 0 })),
      );
    });
  return parts.reduce((a, b) => pointwise(operator, a, b));
}
