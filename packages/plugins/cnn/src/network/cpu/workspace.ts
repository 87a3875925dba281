// Gives every tensor a place in one block of memory. A place is used again once its tensor is dead,
// which keeps a whole network's traffic in cache.

import { inputError, remember, type Size } from '@stripline/core/sdk';
import { type Layer, roundUp, type Topology, volumeOf } from '../topology.ts';
import { CELL_BYTES } from './arithmetic.ts';
import { type Block, type Gathering, gatheringFor, Grid, readsInPlace } from './grid.ts';
import { DENSE_OUTPUTS, TILE_CELLS } from './programs.ts';

/** The programs reach it by 32-bit offsets. */
const MOST_BYTES = 2 ** 31 - 1;

export interface Station {
  readonly gathering?: Gathering;
  /** For a route that parts the two channels of a cell: where it reads and writes instead. */
  readonly detour?: readonly [Block, Block];
}

export interface Workspace {
  readonly bytes: number;
  /** One for each tensor. */
  readonly blocks: readonly Block[];
  /** One for each layer. */
  readonly stations: readonly Station[];
  /** Where gathered copies go, and words on their way in or out of a block, in cells. */
  readonly copies: number;
}

const keyOf = ({ width, height }: Size): string => `${width}x${height}`;

function gridsOf({ tensors, layers }: Topology): Grid[] {
  const margins = new Map<string, number>();
  for (const { target, pad } of layers.filter(readsInPlace)) {
    const key = keyOf(tensors[target]);
    margins.set(key, Math.max(margins.get(key) ?? 0, pad));
  }
  const grids = new Map<string, Grid>();
  return tensors.map((shape) =>
    remember(grids, keyOf(shape), () => new Grid(shape, margins.get(keyOf(shape)) ?? 0)),
  );
}

class Allocator {
  end = 0;
  #free: Block[] = [];

  /** Only a block of the same grid has its zeros in the right places. */
  take(grid: Grid, planes: number): Block {
    const [spare] = this.#free
      .filter((block) => block.grid === grid && block.planes >= planes)
      .toSorted((a, b) => a.planes - b.planes);
    this.#free = this.#free.filter((block) => block !== spare);
    if (spare) return spare;
    const start = this.end;
    this.end += planes * grid.planePitch + grid.guard;
    return { grid, start, planes };
  }

  release(block: Block): void {
    this.#free.push(block);
  }
}

function checkSize(cells: number): void {
  if (cells * CELL_BYTES <= MOST_BYTES) return;
  const message = 'The tensors of this network need over 2 GiB.';
  throw inputError('network-too-large', message, 'Give it a smaller --size.');
}

/** `packs` is the channels in a cell of each tensor. */
export function planWorkspace(topology: Topology, packs: readonly number[]): Workspace {
  const { tensors, layers, outputs } = topology;
  const grids = gridsOf(topology);
  const memory = new Allocator();
  const take = (tensor: number, channels = tensors[tensor].channels): Block =>
    memory.take(grids[tensor], roundUp(channels, DENSE_OUTPUTS) / packs[tensor]);
  const blocks = [take(0)];
  const lastReaders = new Map<number, Layer>(
    layers.flatMap((layer) => layer.sources.map((source) => [source, layer] as const)),
  );
  const wordCellsOf = (tensor: number): number =>
    packs[tensor] === 1 ? 0 : Math.ceil(volumeOf(tensors[tensor]) / 2) + TILE_CELLS;
  let copyCells = Math.max(...[0, ...outputs].map(wordCellsOf));
  const stations = layers.map((layer): Station => {
    const { sources, reads, target, writes } = layer;
    const [source] = sources;
    blocks[target] ??= take(target);
    checkSize(memory.end + copyCells);
    const splitsCell = reads.first % packs[source] > 0 || writes.first % packs[target] > 0;
    const detour = splitsCell
      ? ([take(source, reads.count), take(target, writes.count)] as const)
      : undefined;
    if (detour) copyCells = Math.max(copyCells, wordCellsOf(target));
    for (const dead of new Set(sources)) {
      if (lastReaders.get(dead) === layer && !outputs.includes(dead)) memory.release(blocks[dead]);
    }
    if (readsInPlace(layer)) return { detour };
    const gathering = gatheringFor(layer, grids[source], grids[target]);
    copyCells = Math.max(
      copyCells,
      gathering.indices.length * Math.ceil(reads.count / packs[source]),
    );
    return { gathering };
  });
  checkSize(memory.end + copyCells);
  return { bytes: (memory.end + copyCells) * CELL_BYTES, blocks, stations, copies: memory.end };
}
