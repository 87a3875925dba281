import { times } from '../collections.ts';
import { window } from '../graph/build.ts';
import type { Graph, Node, NodeOf } from '../graph/node.ts';
import { rewrite } from './rewrite.ts';

/** Up to this many taps, one pass is cheaper than two shorter ones. */
const LONGEST_DIRECT_RUN = 7;
/** Each further pass makes a run this many times longer. */
const GROWTH = 4;

/** The offsets from `-before` to `after`. */
interface Run {
  readonly before: number;
  readonly after: number;
}

/** The offsets of each pass that grows a single pixel into the run. */
function passesFor(run: Run): number[][] {
  const passes: number[][] = [];
  let { before, after } = run;
  for (let covered = 1; before + after > 0;) {
    const most = (covered === 1 && before + after < LONGEST_DIRECT_RUN ? Infinity : GROWTH) - 1;
    const growth = Math.min(before + after, covered * most);
    const back = Math.min(before, Math.max(growth >> 1, growth - after));
    const offsets = times(Math.ceil(growth / covered), (step) => step * covered - back);
    passes.push([...offsets, growth - back]);
    covered += growth;
    before -= back;
    after -= growth - back;
  }
  return passes;
}

/**
 * A run that holds its origin reaches the edge whenever it passes it, so repeating the edge pixel
 * is the same as skipping. That is what lets each pass build on the last.
 */
function alongAxis(source: Node, node: NodeOf<'window'>, axis: 'dx' | 'dy', run: Run): Node {
  return passesFor(run).reduce((partial, offsets) => {
    const taps = offsets.map((offset) => ({ dx: 0, dy: 0, [axis]: offset, weight: 1 }));
    return window(partial, { reducer: node.reducer, taps, border: 'replicate', outside: 0 });
  }, source);
}

/** Splits the minimum or maximum over a rectangle into passes whose number grows as log(side). */
export function decomposeExtremes(graph: Graph): Graph {
  return rewrite(graph, (node) => {
    if (node.kind !== 'window' || node.border !== 'skip') return undefined;
    const runOf = (axis: 'dx' | 'dy'): Run => ({
      before: node.taps.reduce((most, tap) => Math.max(most, -tap[axis]), 0),
      after: node.taps.reduce((most, tap) => Math.max(most, tap[axis]), 0),
    });
    const [across, down] = [runOf('dx'), runOf('dy')];
    const area = (across.before + across.after + 1) * (down.before + down.after + 1);
    if (area !== node.taps.length) return undefined;
    return alongAxis(alongAxis(node.operands[0], node, 'dy', down), node, 'dx', across);
  });
}
