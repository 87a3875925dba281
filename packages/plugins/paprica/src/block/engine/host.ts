// The host's side of the engine: it sends each tile's layers, and gathers layers and flags.

import { bytesOf, type EnginePort, type Size, type Strip } from '@stripline/core/sdk';
import { type BlockInput, type BlockOutput, FLAG_NAMES, type Flags } from '../kernel.ts';
import { confine, copyCells, createPlane, latticeOf, type Plane, WORD_BITS } from '../plane.ts';
import { setupWords, tileWords } from './control-words.ts';
import { type PapricaShape, piecesOf } from './pieces.ts';
import { type Tile, tilesOf } from './tiles.ts';

export { effortOf } from './effort.ts';

/** What the tiles of one piece take, and what they fill in. */
interface Exchange {
  readonly size: Size;
  /** The words in a tile's row. */
  readonly stride: number;
  readonly sent: readonly Plane[];
  readonly made: readonly Plane[];
  readonly flags: Flags;
}

function inputOf({ size, stride, sent }: Exchange, { area }: Tile): Uint8Array {
  const words = new Uint32Array(sent.length * area.height * stride);
  sent.forEach((plane, index) => {
    const rows = { words, stride, x: 0, y: index * area.height, step: 1 };
    copyCells(latticeOf(plane, size, area), rows, area);
  });
  return bytesOf(words);
}

/** The output is each stored layer's kept rows, and then a row whose low bits are the flags. */
function commit(
  { size, stride, made, flags }: Exchange,
  { area, kept }: Tile,
  output: Uint8Array,
): void {
  const words = new Uint32Array(new Uint8Array(output).buffer);
  made.forEach((plane, index) => {
    const rows = { words, stride, x: kept.x - area.x, y: index * kept.height, step: 1 };
    copyCells(rows, latticeOf(plane, size, kept), kept);
  });
  const bits = words[words.length - stride];
  FLAG_NAMES.forEach((name, bit) => (flags[name] &&= ((bits >> bit) & 1) === 1));
}

function* stripsOf(exchange: Exchange, tiles: readonly Tile[]): Generator<Strip> {
  for (const tile of tiles) {
    yield {
      controlWords: tileWords(tile),
      input: inputOf(exchange, tile),
      outputBytes: 4 * exchange.stride * (exchange.made.length * tile.kept.height + 1),
      commit: (output) => commit(exchange, tile, output),
    };
  }
}

export async function runOnEngine(input: BlockInput, port: EnginePort): Promise<BlockOutput> {
  const { block, size, valid } = input;
  const shape = port.shape as PapricaShape;
  const layers = [...input.layers];
  const flags = { SET: true, RESET: true, NOCHANGE: true };
  for (const piece of piecesOf(block, size, shape)) {
    const numbers = piece.loads.filter((layer) => layers[layer]);
    const sent = numbers.map((layer) => layers[layer] as Plane);
    const made = piece.stores.map(() => createPlane(size));
    const exchange = { size, stride: shape.columns / WORD_BITS, sent, made, flags };
    const tiles = tilesOf(piece, input, shape, port.stripRows);
    await port.stream(setupWords(piece, numbers), stripsOf(exchange, tiles));
    piece.stores.forEach((layer, index) => (layers[layer] = made[index]));
  }
  const planes = block.stores.map((layer) => confine(layers[layer] as Plane, size, valid));
  return { planes, flags };
}
