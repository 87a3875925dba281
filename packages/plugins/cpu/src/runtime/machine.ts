import { availableParallelism } from 'node:os';
import type { ProgramSource } from '@stripline/core/vector';
import { type Graph, type GraphValues, shapeOfOutput } from '@stripline/core/passes';
import {
  type BackendContext,
  type Bid,
  createImage,
  type GraphTask,
  type Image,
  type ImageShape,
  type PlacementOptions,
  remember,
  type Size,
  type VectorCall,
} from '@stripline/core/sdk';
import { foldPartials } from '../compiler/emit-reduction.ts';
import { bandsOf } from '../compiler/pack-bits.ts';
import type { StripSchedule } from '../compiler/schedule.ts';
import { Arena } from './arena.ts';
import type { Binary } from './binary.ts';
import { bestMs, yardstick } from './calibration.ts';
import { CompiledGraph } from './compiled-graph.ts';
import { looksLikeMask, type PackedForm, packedFormOf } from './masks.ts';
import { Pool } from './pool.ts';
import { runParts, ticketed } from './run-parts.ts';
import { runStrips } from './run-strips.ts';
import { TieredCode } from './tiers.ts';

/** Threads take about this long to start, so they are not started for less work. */
const THREAD_START_MS = 100;
/** Below this, waking a thread costs more than it saves. */
const SHORTEST_SHARED_RUN_MS = 0.15;
const WASM_SLOWDOWN = 3;

export interface CpuReport {
  readonly tier: Binary['tier'];
  readonly threads: number;
  /** Set if the image was worked in tiles. */
  readonly tile?: Size;
  /** Set if masks were packed, eight pixels to a byte. */
  readonly packed?: true;
}

/** How one run of a graph is to go. */
interface Setting {
  readonly compiled: CompiledGraph;
  readonly binary: Binary;
  readonly strips: readonly StripSchedule[];
  readonly threads: number;
}

function imageFor(shape: ImageShape, room: Image | undefined): Image {
  const { width, height, channels, type } = shape;
  return room ? { width, height, channels, type, data: room.data } : createImage(shape);
}

function reportOf({ compiled: { tile }, binary: { tier }, threads }: Setting): CpuReport {
  return tile ? { tier, threads, tile } : { tier, threads };
}

/** This process's processor: its arena, its threads and its compiled code. */
export class Machine {
  readonly #arena = new Arena();
  readonly #pool = new Pool(this.#arena);
  readonly #graphs = new WeakMap<Graph, CompiledGraph>();
  readonly #packed = new WeakMap<CompiledGraph, PackedForm | null>();
  readonly #programs = new WeakMap<ProgramSource, TieredCode>();
  #slowness: Promise<number> | undefined;

  /** How many times longer than its estimates this processor takes. Only `fastest` waits to measure it. */
  async slowness(context: BackendContext): Promise<number> {
    if (context.options.backend !== 'fastest') return 1;
    const measure = async (): Promise<number> => {
      const options = { tier: 'wasm', threads: 1 } as const;
      const bid = await this.bidForGraph(yardstick(), { ...context, options, reports: {} });
      return (await bestMs(() => bid.run())) / bid.estimatedMs;
    };
    return (this.#slowness ??= measure());
  }

  async bidForGraph(task: GraphTask, context: BackendContext): Promise<Bid<GraphValues>> {
    const plain = remember(
      this.#graphs,
      task.graph,
      () => new CompiledGraph(task.graph, this.#arena),
    );
    const packed =
      task.images.every(looksLikeMask) &&
      remember(this.#packed, plain, () => packedFormOf(plain, this.#arena));
    const setting = await this.#settingFor(packed ? packed.compiled : plain, context.options);
    const { compiled, binary, threads } = setting;
    const code =
      binary.tier === 'wasm'
        ? 'WebAssembly SIMD'
        : `native code, ${8 * binary.vectorBytes}-bit vectors`;
    const slowness = (binary.tier === 'wasm' ? WASM_SLOWDOWN : 1) * (await this.slowness(context));
    return {
      how: `${code}, ${threads} thread${threads === 1 ? '' : 's'}`,
      estimatedMs: (compiled.estimatedMs * slowness) / threads,
      explain: () => [...plain.explain(), ...(packed ? ['masks: packed, 8 pixels to a byte'] : [])],
      run: async () => {
        const images = task.graph.outputs.map((output, index) =>
          imageFor(shapeOfOutput(output), index === 0 ? task.into : undefined),
        );
        if (packed && this.#runPacked(setting, packed, task, images)) {
          context.reports.cpu = { ...reportOf(setting), packed: true } satisfies CpuReport;
          return { images, reductions: [] };
        }
        const unpacked = packed ? await this.#settingFor(plain, context.options) : setting;
        context.reports.cpu = reportOf(unpacked);
        return {
          images,
          reductions: this.#run(unpacked, task.images.concat(images), task.scalars),
        };
      },
    };
  }

  async runVector(build: ProgramSource, call: VectorCall, context: BackendContext): Promise<void> {
    const code = remember(
      this.#programs,
      build,
      () => new TieredCode(ticketed(build), this.#arena),
    );
    const binary = await code.binaryFor(context.options.tier);
    const { parts = 1 } = call;
    // A program's cost is not known ahead, so its threads start once it has run for long enough.
    const cost = { code, estimatedMs: SHORTEST_SHARED_RUN_MS };
    const wanted = parts > 1 ? await this.#threadsFor(cost, context.options.threads) : 1;
    const threads = Math.min(wanted, parts);
    const started = performance.now();
    runParts(this.#arena, this.#pool, { binary, call, threads });
    code.spentMs += performance.now() - started;
    context.reports.cpu = { tier: binary.tier, threads } satisfies CpuReport;
  }

  borrow<Result>(
    bytes: readonly number[],
    work: (blocks: Uint8Array[]) => Promise<Result>,
  ): Promise<Result> {
    return this.#arena.lend(bytes, work);
  }

  close(): Promise<void> {
    return this.#pool.close();
  }

  async #threadsFor(
    { estimatedMs, code }: Pick<CompiledGraph, 'estimatedMs' | 'code'>,
    asked: number | undefined,
  ): Promise<number> {
    if (asked === undefined && estimatedMs < SHORTEST_SHARED_RUN_MS) return 1;
    const wanted = asked ?? availableParallelism();
    const isWorthStarting = asked !== undefined || code.spentMs + estimatedMs > THREAD_START_MS;
    if (isWorthStarting && this.#pool.available(wanted) < wanted) await this.#pool.grow(wanted);
    return this.#pool.available(wanted);
  }

  async #settingFor(compiled: CompiledGraph, options: PlacementOptions): Promise<Setting> {
    const binary = await compiled.code.binaryFor(options.tier);
    const wanted = await this.#threadsFor(compiled, options.threads);
    const strips = compiled.strips(
      options.stripRows ?? compiled.stripRowsFor(binary.tier === 'wasm', wanted),
    );
    return { compiled, binary, strips, threads: Math.min(wanted, strips.length) };
  }

  /** Returns whether the inputs were masks, as they seemed. */
  #runPacked(
    setting: Setting,
    { read, written }: PackedForm,
    task: GraphTask,
    outputs: readonly Image[],
  ): boolean {
    const [greyness] = this.#run(
      setting,
      [...bandsOf(task.images, read), ...bandsOf(outputs, written)],
      task.scalars,
    );
    return greyness === 0;
  }

  /** Takes the inputs and then the outputs. Returns the reductions. */
  #run(
    { compiled, binary, strips, threads }: Setting,
    given: readonly Image[],
    scalars: GraphTask['scalars'],
  ): number[] {
    const started = performance.now();
    const { graph, plan, code, constants } = compiled;
    const partials = plan.externals.slice(given.length).map(createImage);
    runStrips(this.#arena, this.#pool, {
      binary,
      strips,
      threads,
      images: given.concat(partials),
      inputCount: plan.inputCount,
      constants: constants.contents(scalars),
    });
    code.spentMs += performance.now() - started;
    return graph.reductions.map(({ reducer }, index) =>
      foldPartials(reducer, partials[index].data, binary.vectorBytes),
    );
  }
}
