// Morphology on masks, eight pixels to a byte. The image is cut into eight bands, and band k becomes
// bit k of one shorter image. Taps then stay plain taps, minimum becomes AND and maximum OR. Each
// band carries a halo, so the first has the image's top border and the last its bottom one.

import {
  build,
  constantOf,
  type Graph,
  mapRoots,
  type Node,
  nodesOf,
  reachOfGraph,
} from '@stripline/core/passes';
import {
  foldTree,
  type Image,
  type ImageShape,
  lookUp,
  sameSize,
  times,
} from '@stripline/core/sdk';
import { COSTS, lowerToTaps } from './lower.ts';

const { pointwise } = build;
const BANDS = 8;
const SHORTEST_IMAGE = 64;
const BIT_OPERATORS = { min: 'and', max: 'or', and: 'and', or: 'or', xor: 'xor' } as const;

/** Rows of an image. */
export interface Band {
  readonly first: number;
  readonly height: number;
}

export interface PackedGraph {
  /**
   * It takes the `read` bands of each input and makes the `written` bands of each output. Its one
   * reduction is 0 if the inputs were masks; otherwise its outputs mean nothing.
   */
  readonly graph: Graph;
  readonly read: readonly Band[];
  readonly written: readonly Band[];
}

export function bandsOf(images: readonly Image[], bands: readonly Band[]): Image[] {
  return images.flatMap(({ width, data }) =>
    bands.map(({ first, height }) => ({
      width,
      height,
      channels: 1,
      type: 'u8' as const,
      data: data.subarray(first * width, (first + height) * width),
    })),
  );
}

const isMaskLevel = (value: number | undefined): boolean => value === 0 || value === 255;
const not = (bits: Node): Node => pointwise('xor', bits, 255);

function packPointwise(node: Node, bitsOf: (node: Node) => Node | undefined): Node | undefined {
  if (node.kind !== 'pointwise') return undefined;
  const [first, second] = node.operands;
  if (
    node.operator === 'max' &&
    constantOf(second) === 0 &&
    first.kind === 'pointwise' &&
    first.operator === 'sub'
  ) {
    const [kept, removed] = first.operands.map(bitsOf);
    return kept && removed && pointwise('and', kept, not(removed));
  }
  const [a, b] = node.operands.map(bitsOf);
  if (node.operator === 'sub') return constantOf(first) === 255 ? b && not(b) : undefined;
  const operator = BIT_OPERATORS[node.operator as keyof typeof BIT_OPERATORS];
  return operator && a && b && pointwise(operator, a, b);
}

/** A node on packed bits, `shorter` rows less tall. Nothing if it could leave 0 and 255. */
function packNode(
  node: Node,
  shorter: number,
  bitsOf: (node: Node) => Node | undefined,
): Node | undefined {
  const size = { width: node.size.width, height: node.size.height - shorter };
  if (node.kind === 'constant') {
    return isMaskLevel(node.value) ? build.constant(node.value, size) : undefined;
  }
  if (node.kind !== 'window' && node.kind !== 'frame') return packPointwise(node, bitsOf);
  const source = bitsOf(node.operands[0]);
  if (!source || !isMaskLevel(node.outside)) return undefined;
  if (node.kind === 'frame') return build.frame(source, node, size, node.outside);
  return build.tap(source, node.taps[0], node.border, node.outside);
}

function cutBands(height: number, halo: number): Pick<PackedGraph, 'read' | 'written'> {
  const rows = Math.ceil(height / BANDS);
  const written = times(BANDS, (band) => ({
    first: band * rows,
    height: Math.min(rows, height - band * rows),
  }));
  const tall = rows + 2 * halo;
  const read = written.map(({ first }) => ({
    first: Math.max(0, Math.min(first - halo, height - tall)),
    height: tall,
  }));
  return { read, written };
}

function isPackable(graph: Graph, [size]: readonly ImageShape[]): boolean {
  const isMask = ({ channels, type }: Pick<ImageShape, 'channels' | 'type'>): boolean =>
    channels === 1 && type === 'u8';
  return (
    size?.height >= SHORTEST_IMAGE &&
    graph.reductions.length === 0 &&
    graph.inputs.every(isMask) &&
    graph.outputs.every(({ planes, type }) => isMask({ channels: planes.length, type })) &&
    nodesOf(graph).every((node) => sameSize(node.size, size))
  );
}

/** The same graph for inputs that hold only 0 and 255, if it keeps them so. */
export function packBits(source: Graph): PackedGraph | undefined {
  if (!isPackable(source, source.inputs)) return undefined;
  const [{ width, height }] = source.inputs;
  const { read, written } = cutBands(height, reachOfGraph(source).dy);
  const band = { width, height: read[0].height, channels: 1, type: 'u8' } as const;
  if (band.height > height / 2) return undefined;

  const inputs = source.inputs.map((_, image) =>
    times(BANDS, (bit) => build.input(BANDS * image + bit, 0, band, { min: 0, max: 255 })),
  );
  const merge = (nodes: Node[]): Node => foldTree(nodes, (a, b) => pointwise('or', a, b));
  const lowered = lowerToTaps(source, { ...COSTS, runningColumn: Infinity });
  const bits = new Map<Node, Node | undefined>();
  for (const node of nodesOf(lowered)) {
    const packed =
      node.kind === 'input' &&
      merge(inputs[node.image].map((each, bit) => pointwise('and', each, 1 << bit)));
    bits.set(node, packed || packNode(node, height - band.height, (operand) => bits.get(operand)));
  }
  if (!lowered.outputs.every(({ planes }) => bits.get(planes[0]))) return undefined;

  const outputs = mapRoots(lowered, (root) => lookUp(bits, root) as Node).outputs.flatMap(
    ({ planes: [packed], type }) =>
      written.map((rows, bit) => {
        const own = build.frame(
          packed,
          { dx: 0, dy: rows.first - read[bit].first },
          { width, height: rows.height },
        );
        return { planes: [pointwise('select', pointwise('and', own, 1 << bit), 255, 0)], type };
      }),
  );
  const greyness = merge(inputs.flat().map((input) => pointwise('min', input, not(input))));
  const graph: Graph = {
    inputs: inputs.flat().map(() => band),
    outputs,
    reductions: [{ reducer: 'max', source: greyness }],
  };
  return { graph, read, written };
}
