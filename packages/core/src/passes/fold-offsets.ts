import { window } from '../graph/build.ts';
import { type Border, type Graph, reachOf } from '../graph/node.ts';
import { rewrite } from './rewrite.ts';

function fold(offset: number, length: number, border: Border): number {
  if (border !== 'reflect101') return Math.max(-length, Math.min(offset, length));
  if (length === 1) return 0;
  const period = 2 * (length - 1);
  return offset - period * Math.round(offset / period) + 0;
}

/**
 * Shortens taps that reach further than the image is large. Afterwards no tap is longer than the
 * image, and one reflection brings any `reflect101` tap inside.
 */
export function foldOffsets(graph: Graph): Graph {
  return rewrite(graph, (node) => {
    if (node.kind !== 'window') return undefined;
    const { size, border } = node;
    const reach = reachOf(node.taps);
    if (reach.dx < size.width && reach.dy < size.height) return undefined;
    const taps = node.taps.map(({ dx, dy, weight }) => ({
      dx: fold(dx, size.width, border),
      dy: fold(dy, size.height, border),
      weight,
    }));
    return window(node.operands[0], { ...node, taps });
  });
}
