import { controlWord, type Samples, type Strip } from '@stripline/core/sdk';
import type { Pass } from './passes.ts';
import { MORPHOLOGY_TABLE } from './registers.ts';
import {
  areaOf,
  clip,
  type Rectangle,
  seenThrough,
  sourcesOf,
  type View,
  widthOf,
} from './view.ts';

const { registers } = MORPHOLOGY_TABLE;

const PIXELS_PER_STRIP = 16_384;
/** A band of diagonals is sent as its bounding box, so a thin one wastes least. */
const MOST_SLANTED_ROWS = 16;

/** Pixels over a rectangle of the image's plane. Beyond it, all is padding. */
export interface Patch {
  readonly region: Rectangle;
  readonly data: Samples;
}

/** A pass, with what it reads and what it makes. */
export interface Scan {
  readonly pass: Pass;
  readonly from: Rectangle;
  readonly to: Rectangle;
}

/** One strip, in the pass's view. */
export interface Tile {
  readonly raster: Rectangle;
  readonly input: Rectangle;
  readonly output: Rectangle;
}

function tileFor({ pass, from }: Scan, output: Rectangle): Tile {
  const needed = sourcesOf(output, pass.reach);
  // The chain's line memories take no row shorter than two.
  const raster = { ...needed, right: Math.max(needed.right, needed.left + 2) };
  return { raster, input: clip(needed, seenThrough(pass.view, from, needed)), output };
}

export function* tilesOf(scan: Scan, mostRows = Infinity): Generator<Tile> {
  const { view, reach, longestRow } = scan.pass;
  if (areaOf(scan.to) === 0) return;
  const whole = seenThrough(view, scan.to);
  const columns = Math.min(widthOf(whole), longestRow - reach.left - reach.right);
  const usual =
    view.shear === 0
      ? Math.max(8 * reach.up, Math.ceil(PIXELS_PER_STRIP / columns))
      : MOST_SLANTED_ROWS;
  const rows = Math.min(usual, mostRows);
  for (let top = whole.top; top < whole.bottom; top += rows) {
    const band = seenThrough(view, scan.to, { top, bottom: top + rows });
    for (let { left } = band; left < band.right; left += columns) {
      yield tileFor(scan, { ...band, left, right: Math.min(band.right, left + columns) });
    }
  }
}

/** Visits a rectangle of a view in raster order, with each pixel's index in a region, or -1. */
function walk(
  view: View,
  rectangle: Rectangle,
  region: Rectangle,
  visit: (count: number, index: number) => void,
): void {
  let count = 0;
  for (let row = rectangle.top; row < rectangle.bottom; row++) {
    for (let column = rectangle.left; column < rectangle.right; column++) {
      const x = view.isTransposed ? row + view.shear * column : column;
      const y = view.isTransposed ? column : row;
      const isInside = x >= region.left && x < region.right && y >= region.top && y < region.bottom;
      visit(count++, isInside ? (y - region.top) * widthOf(region) + x - region.left : -1);
    }
  }
}

function wordsFor({ raster, input, output }: Tile): number[] {
  const rectangle = (first: number, { left, right, top, bottom }: Rectangle): number[] =>
    [left - raster.left, right - raster.left, top - raster.top, bottom - raster.top].map(
      (value, at) => controlWord(first + at, value),
    );
  return [
    controlWord(registers.lastColumn, widthOf(raster) - 1),
    ...rectangle(registers.inputLeft, input),
    ...rectangle(registers.outputLeft, output),
    controlWord(registers.run, 1),
  ];
}

export interface Transfer {
  readonly scan: Scan;
  readonly source: Patch;
  readonly result: Patch;
  readonly padding: number;
  readonly bytes: 1 | 2;
}

export function stripFor(transfer: Transfer, tile: Tile): Strip {
  const { scan, source, result, padding, bytes } = transfer;
  const { view } = scan.pass;
  const input = Buffer.alloc(bytes * areaOf(tile.input));
  walk(view, tile.input, source.region, (count, index) => {
    input.writeUIntLE(index < 0 ? padding : source.data[index], bytes * count, bytes);
  });
  /** Stores the whole rows that have come, and returns the first that has not. */
  const store = (output: Uint8Array): number => {
    const stream = Buffer.from(output.buffer, output.byteOffset, output.length);
    const bottom = tile.output.top + Math.floor(output.length / bytes / widthOf(tile.output));
    walk(view, { ...tile.output, bottom }, result.region, (count, index) => {
      if (index >= 0) result.data[index] = stream.readUIntLE(bytes * count, bytes);
    });
    return bottom;
  };
  return {
    controlWords: wordsFor(tile),
    input,
    outputBytes: bytes * areaOf(tile.output),
    commit: store,
    salvage: (output) => stripFor(transfer, tileFor(scan, { ...tile.output, top: store(output) })),
  };
}
