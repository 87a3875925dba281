import { build, type Graph, type Node, type NodeOf, rewrite } from '@stripline/core/passes';

function isSum(node: Node): node is NodeOf<'window'> {
  return node.kind === 'window' && node.reducer === 'sum';
}

/**
 * Every other row of an upsampled image is zero, and stays zero through a row pass. So a separable
 * sum does its row pass first, before the rows are doubled.
 */
export function skipZeroRows(graph: Graph): Graph {
  return rewrite(graph, (rows) => {
    if (!isSum(rows) || rows.taps.some(({ dy }) => dy !== 0)) return undefined;
    const [columns] = rows.operands;
    if (!isSum(columns) || columns.taps.some(({ dx }) => dx !== 0)) return undefined;
    const [doubled] = columns.operands;
    if (doubled.kind !== 'upsample' || doubled.size.width === doubled.operands[0].size.width) {
      return undefined;
    }
    const widened = build.window(build.upsample(doubled.operands[0], 2, 1), rows);
    return build.window(build.upsample(widened, 1, 2), columns);
  });
}
