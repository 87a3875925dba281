// The running maximum of van Herk, and of Gil and Werman, down columns. Rows are cut into blocks as
// tall as the window, and each block is scanned from its top and from its bottom. Any window is then
// the end of one block and the start of the next: three comparisons, whatever its height.

import { build, type Graph, type Node, type NodeOf, rewrite } from '@stripline/core/passes';
import type { RowMap } from './row-maps.ts';

export interface Scan {
  readonly operator: 'min' | 'max';
  /** The row of the scan that each of its own rows builds on. */
  readonly previous: RowMap;
  /** The row of the scan that each row of the window takes. */
  readonly taken: RowMap;
}

const scans = new WeakMap<Node, Scan>();

/** Set on a tap that reads a scan of its operand, and not the operand itself. */
export function scanOf(node: Node): Scan | undefined {
  return scans.get(node);
}

function halves({ operands: [source], taps, size, reducer }: NodeOf<'window'>): Node {
  const operator = reducer === 'min' ? 'min' : 'max';
  const outside = operator === 'min' ? source.range.max : source.range.min;
  const [top, bottom] = [taps[0].dy, taps[taps.length - 1].dy];
  const last = size.height - 1;
  const blockOf = (y: number): number => Math.floor(y / taps.length);
  const half = (dy: number, step: 1 | -1): Node => {
    // A window that ends below the image takes the last row, if that lies in the same block.
    const clip = (y: number, from: number): number =>
      y >= 0 && blockOf(y) === blockOf(from) ? y : -1;
    const tap = build.window(source, {
      reducer,
      taps: [{ dx: 0, dy, weight: 1 }],
      border: 'skip',
      outside,
    });
    scans.set(tap, {
      operator,
      previous: {
        key: 'previous',
        outside,
        rowFor: (y) => (y - step > last ? -1 : clip(y - step, y)),
      },
      taken: { key: 'taken', outside, rowFor: (y) => clip(Math.min(y + dy, last), y + dy) },
    });
    return tap;
  };
  return build.pointwise(operator, half(top, -1), half(bottom, 1));
}

/** Turns the windows that are still whole into scans. It marks nodes, so it must be the last pass. */
export function scanColumns(graph: Graph): Graph {
  return rewrite(graph, (node) =>
    node.kind === 'window' && node.taps.length > 1 ? halves(node) : undefined,
  );
}
