import { decomposeExtreme, type Graph, nodesOf, reachOfGraph } from '@stripline/core/passes';
import { RecentCache, remember, type Size, sumOf, times } from '@stripline/core/sdk';
import { Constants } from '../compiler/constants.ts';
import { emitProgram } from '../compiler/emit-program.ts';
import { fuse } from '../compiler/fuse.ts';
import { joinLoops } from '../compiler/join-loops.ts';
import { COSTS, lower } from '../compiler/lower.ts';
import { RowOrder } from '../compiler/order-rows.ts';
import { partsOf, type Plan } from '../compiler/plan.ts';
import { scheduleStrip, strideOf, type StripSchedule, type Tile } from '../compiler/schedule.ts';
import { columnsPerLoop, cutColumns, tileFor } from '../compiler/tiles.ts';
import type { Arena } from './arena.ts';
import { TieredCode } from './tiers.ts';

/** A strip that is copied in and out should stay in the second-level cache meanwhile. */
const COPIED_STRIP_BYTES = 256 << 10;
/** This keeps offsets well within 32 bits. */
const DIRECT_STRIP_BYTES = 256 << 20;
const STRIPS_PER_THREAD = 12;
/** Each strip computes its halo again, so it should be this many times taller. */
const ROWS_PER_HALO_ROW = 8;
/** Loads and operations on one pixel, for native code on one thread. */
const OPERATIONS_PER_MS = 120e6;

function tilesOf(plan: Plan, tile: Size | undefined): Tile[] {
  if (!tile) return [new Map(plan.loops.map((loop) => [loop, { first: 0, end: loop.size.width }]))];
  return cutColumns(plan.externals[0].width, tile.width).map((columns) =>
    columnsPerLoop(plan, columns),
  );
}

/** All that is kept of a graph between runs. */
export class CompiledGraph {
  readonly graph: Graph;
  readonly plan: Plan;
  readonly tile: Size | undefined;
  readonly constants: Constants;
  readonly code: TieredCode;
  readonly estimatedMs: number;
  readonly #order: RowOrder;
  readonly #strips = new RecentCache<number, StripSchedule[]>(4);
  readonly #haloRows: number;

  constructor(graph: Graph, arena: Arena) {
    const fused = fuse(lower(graph));
    const reach = reachOfGraph(graph);
    this.graph = graph;
    this.tile = tileFor(fused, reach);
    // A sliding loop takes each end of its row for the image's edge, which a tile's is not.
    this.plan = this.tile ? fused : joinLoops(fused);
    this.constants = new Constants(this.plan);
    this.code = new TieredCode((vectorBytes) => emitProgram(this.plan, vectorBytes), arena);
    this.#order = new RowOrder(this.plan);
    this.#haloRows = 2 * reach.dy;
    const work = this.plan.loops
      .flatMap(partsOf)
      .map(
        ({ size, members, reads, writes }) =>
          size.width * size.height * (members.length + reads.size + writes.length),
      );
    this.estimatedMs = sumOf(work) / OPERATIONS_PER_MS;
  }

  /** The height of strip that suits a way of running. */
  stripRowsFor(isCopied: boolean, threads: number): number {
    const { height } = this.#order;
    const rowBytes =
      sumOf(this.plan.externals.map((shape) => strideOf(shape) * shape.height)) / height;
    const shared = threads > 1 ? height / (threads * STRIPS_PER_THREAD) : height;
    const wanted = isCopied ? Math.min(shared, COPIED_STRIP_BYTES / rowBytes) : shared;
    const efficient = Math.max(wanted, ROWS_PER_HALO_ROW * this.#haloRows);
    return Math.ceil(Math.min(efficient, height / threads, DIRECT_STRIP_BYTES / rowBytes));
  }

  strips(rows: number): StripSchedule[] {
    const { height } = this.#order;
    return remember(this.#strips, rows, () => {
      const tiles = tilesOf(this.plan, this.tile);
      return times(Math.ceil(height / rows), (index) => {
        const steps = this.#order.stepsFor(index * rows, Math.min(height, (index + 1) * rows));
        return scheduleStrip(this.plan, this.constants, steps, tiles);
      });
    });
  }

  explain(): string[] {
    const { plan, tile } = this;
    const methods = nodesOf(this.graph).flatMap((node) => {
      if (node.kind !== 'window' || node.border !== 'skip') return [];
      const { method, cost } = decomposeExtreme(node, COSTS);
      return `${node.reducer} of ${node.taps.length} pixels: ${method}, at the cost of ${cost} taps`;
    });
    const sliding = plan.loops.filter(({ feeder }) => feeder).length;
    return [
      `fused loops: ${plan.loops.length}, of which ${sliding} slide through registers`,
      tile
        ? `tiles: ${tile.width} pixels wide, with up to ${tile.height} rows in use`
        : 'tiles: whole rows',
      ...new Set(methods),
    ];
  }
}
