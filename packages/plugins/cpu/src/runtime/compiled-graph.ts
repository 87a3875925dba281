import type { Graph } from '@stripline/core/passes';
import { RecentCache, remember, times } from '@stripline/core/sdk';
import { Constants } from '../compiler/constants.ts';
import { emitProgram } from '../compiler/emit-program.ts';
import { fuse } from '../compiler/fuse.ts';
import { joinLoops } from '../compiler/join-loops.ts';
import { lower } from '../compiler/lower.ts';
import { partsOf, type Plan } from '../compiler/plan.ts';
import { Scheduler, strideOf, type StripSchedule } from '../compiler/schedule.ts';
import type { Arena } from './arena.ts';
import { TieredCode } from './tiers.ts';

/** A strip that is copied in and out should stay in the second-level cache meanwhile. */
const COPIED_STRIP_BYTES = 256 << 10;
/** This keeps offsets well within 32 bits. */
const DIRECT_STRIP_BYTES = 256 << 20;
const STRIPS_PER_THREAD = 4;
/** Each strip computes its halo again, so it should be this many times taller. */
const ROWS_PER_HALO_ROW = 8;
const OPERATIONS_PER_MS = 20e6;

/** All that is kept of a graph between runs. */
export class CompiledGraph {
  readonly plan: Plan;
  readonly constants: Constants;
  readonly code: TieredCode;
  readonly estimatedMs: number;
  readonly #scheduler: Scheduler;
  readonly #strips = new RecentCache<number, StripSchedule[]>(4);
  readonly #bytesPerRow: number;
  readonly #haloRows: number;

  constructor(graph: Graph, arena: Arena) {
    const plan = joinLoops(fuse(lower(graph)));
    const sum = (values: number[]): number => values.reduce((a, b) => a + b, 0);
    this.plan = plan;
    this.constants = new Constants(plan);
    this.code = new TieredCode((vectorBytes) => emitProgram(plan, vectorBytes), arena);
    this.#scheduler = new Scheduler(plan, this.constants);

    const { height } = this.#scheduler;
    const work = plan.loops
      .flatMap(partsOf)
      .map(
        ({ size, members, reads }) => size.width * size.height * (1 + members.length + reads.size),
      );
    this.estimatedMs = sum(work) / OPERATIONS_PER_MS;
    this.#bytesPerRow = sum(plan.externals.map((shape) => strideOf(shape) * shape.height)) / height;
    const { spans } = this.#scheduler.schedule(height >> 1, (height >> 1) + 1);
    const reaches = spans.map(
      ({ first, end }, index) => ((end - first) * height) / plan.externals[index].height,
    );
    this.#haloRows = Math.max(...reaches) - 1;
  }

  /** The height of strip that suits a way of running. */
  stripRowsFor(isCopied: boolean, threads: number): number {
    const { height } = this.#scheduler;
    const shared = threads > 1 ? height / (threads * STRIPS_PER_THREAD) : height;
    const wanted = isCopied ? Math.min(shared, COPIED_STRIP_BYTES / this.#bytesPerRow) : shared;
    const efficient = Math.max(wanted, ROWS_PER_HALO_ROW * this.#haloRows);
    return Math.ceil(Math.min(efficient, height / threads, DIRECT_STRIP_BYTES / this.#bytesPerRow));
  }

  strips(rows: number): StripSchedule[] {
    const { height } = this.#scheduler;
    return remember(this.#strips, rows, () =>
      times(Math.ceil(height / rows), (index) =>
        this.#scheduler.schedule(index * rows, Math.min(height, (index + 1) * rows)),
      ),
    );
  }
}
