// A tall window's rows evict each other from the cache, unless the image is worked in narrower
// tiles (Wittenbrink and Somani, "Cache tiling for high performance morphological image processing").

import type { Offset } from '@stripline/core/passes';
import type { Size } from '@stripline/core/sdk';
import { type Loop, type Plan, type RowSource, WIDEST_STEP } from './plan.ts';
import { bytesOfType } from './select-lanes.ts';

export interface Cache {
  readonly bytes: number;
  readonly ways: number;
  readonly lineBytes: number;
}

export interface Workload {
  readonly windowRows: number;
  readonly windowBytes: number;
  readonly rowBytes: number;
  readonly images: number;
}

/** Columns `first` up to `end`. */
export interface Columns {
  readonly first: number;
  readonly end: number;
}

/** A second-level cache of today. The first level is too small for tiles of whole vectors. */
const CACHE: Cache = { bytes: 1 << 20, ways: 8, lineBytes: 64 };
/** Each tile computes its halo again, so it should be this many times wider. */
const COLUMNS_PER_HALO_COLUMN = 8;

const nextPowerOfTwo = (value: number): number => 2 ** Math.ceil(Math.log2(value));

/** The paper's rule. The width is in bytes. Nothing where tiles would not help. */
export function sizeTiles(
  { windowRows, windowBytes, rowBytes, images }: Workload,
  cache: Cache,
): Size | undefined {
  const rows = windowRows * images;
  if (rows * windowBytes > cache.bytes || rows * rowBytes <= cache.bytes) return undefined;
  const partitions = nextPowerOfTwo(Math.ceil(images / cache.ways));
  const height = nextPowerOfTwo(windowRows);
  const narrowest = nextPowerOfTwo(Math.max(windowBytes, cache.lineBytes));
  return { width: Math.max(narrowest, cache.bytes / (partitions * cache.ways) / height), height };
}

/** A plan's tile, in pixels: its columns, and the rows that are in use at once. */
export function tileFor({ loops, externals }: Plan, reach: Offset): Size | undefined {
  const { width } = externals[0];
  const stores = loops.flatMap(({ writes, sources }) =>
    [...writes, ...sources].map(({ store }) => store),
  );
  if (
    loops.some((loop) => loop.reducer || loop.size.width !== width) ||
    externals.some((each) => each.width !== width)
  ) {
    return undefined;
  }
  if (stores.some((store) => store.kind === 'buffer' && store.spread)) return undefined;

  const pixelBytes = stores.reduce((most, { type }) => Math.max(most, bytesOfType(type)), 1);
  const workload = {
    windowRows: 2 * reach.dy + 1,
    windowBytes: (2 * reach.dx + 1) * pixelBytes,
    rowBytes: width * pixelBytes,
    // The scratch rows count as one more image.
    images: externals.reduce((planes, { channels }) => planes + channels, 1),
  };
  const tile = sizeTiles(workload, CACHE);
  if (!tile) return undefined;
  const columns = Math.max(
    tile.width / pixelBytes,
    COLUMNS_PER_HALO_COLUMN * 2 * reach.dx,
    4 * WIDEST_STEP,
  );
  return 2 * columns <= width ? { width: nextPowerOfTwo(columns), height: tile.height } : undefined;
}

/** Cuts a row into tiles. The last takes what is left over, so that none is narrower than a step. */
export function cutColumns(width: number, tileWidth: number): Columns[] {
  const count = Math.max(1, Math.floor(width / tileWidth));
  return Array.from({ length: count }, (_, tile) => ({
    first: tile * tileWidth,
    end: tile === count - 1 ? width : (tile + 1) * tileWidth,
  }));
}

/** The columns that each loop must make, for the outputs to have `tile`. */
export function columnsPerLoop({ loops }: Plan, tile: Columns): Map<Loop, Columns> {
  const needed = new Map<RowSource['store'], Columns>();
  const made = new Map<Loop, Columns>();
  const hull = (a: Columns, b = a): Columns => ({
    first: Math.min(a.first, b.first),
    end: Math.max(a.end, b.end),
  });
  for (const loop of loops.toReversed()) {
    const columns = loop.writes.reduce((all, { store }) => hull(all, needed.get(store)), tile);
    made.set(loop, columns);
    for (const { source, offset } of loop.reads.values()) {
      // Both ways, since a tap past the image's edge is reflected back.
      const reach = Math.abs(offset);
      const wider = {
        first: Math.max(0, columns.first - reach),
        end: Math.min(loop.size.width, columns.end + reach),
      };
      needed.set(source.store, hull(wider, needed.get(source.store)));
    }
  }
  return made;
}
