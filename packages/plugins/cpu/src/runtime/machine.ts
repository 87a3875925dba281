import { availableParallelism } from 'node:os';
import type { Graph, GraphValues } from '@stripline/core/passes';
import {
  type BackendContext,
  type Bid,
  bytesOf,
  createImage,
  type GraphTask,
  remember,
  type VectorCall,
} from '@stripline/core/sdk';
import { foldPartials } from '../compiler/emit-reduction.ts';
import { Arena } from './arena.ts';
import type { Binary } from './binary.ts';
import { CompiledGraph } from './compiled-graph.ts';
import { Pool } from './pool.ts';
import { runStrips } from './run-strips.ts';
import { type Build, TieredCode } from './tiers.ts';

/** Threads take about this long to start, so they are not started for less work. */
const THREAD_START_MS = 100;
/** Below this, waking a thread costs more than it saves. */
const SHORTEST_SHARED_RUN_MS = 0.3;

export interface CpuReport {
  readonly tier: Binary['tier'];
  readonly threads: number;
}

/** This process's processor: its arena, its threads and its compiled code. */
export class Machine {
  readonly #arena = new Arena();
  readonly #pool = new Pool(this.#arena);
  readonly #graphs = new WeakMap<Graph, CompiledGraph>();
  readonly #programs = new WeakMap<Build, TieredCode>();

  async bidForGraph(task: GraphTask, context: BackendContext): Promise<Bid<GraphValues>> {
    const compiled = remember(
      this.#graphs,
      task.graph,
      () => new CompiledGraph(task.graph, this.#arena),
    );
    const binary = await compiled.code.binaryFor(context.options.tier);
    const wanted = await this.#threadsFor(compiled, context.options.threads);
    const rows = context.options.stripRows ?? compiled.stripRowsFor(binary.tier === 'wasm', wanted);
    const threads = Math.min(wanted, compiled.strips(rows).length);
    const code =
      binary.tier === 'wasm'
        ? 'WebAssembly SIMD'
        : `native code, ${8 * binary.vectorBytes}-bit vectors`;
    return {
      how: `${code}, ${threads} thread${threads === 1 ? '' : 's'}`,
      estimatedMs: compiled.estimatedMs,
      run: () => {
        context.reports.cpu = { tier: binary.tier, threads } satisfies CpuReport;
        return this.#runGraph(compiled, task, { binary, rows, threads });
      },
    };
  }

  async runVector(build: Build, call: VectorCall, context: BackendContext): Promise<void> {
    const code = remember(this.#programs, build, () => new TieredCode(build, this.#arena));
    const binary = await code.binaryFor(context.options.tier);
    const started = performance.now();
    const arena = this.#arena;
    const { entry, addressOf } = arena.link(binary);
    arena.top = 0;
    const pointerTo = (data: ArrayBufferView): number =>
      addressOf?.(data) ?? arena.add(bytesOf(data));
    const [inputs, outputs] = [call.inputs.map(pointerTo), call.outputs.map(pointerTo)];
    entry(...inputs, ...outputs, ...call.numbers);
    if (!addressOf)
      call.outputs.forEach((data, index) => arena.read(outputs[index], bytesOf(data)));
    code.spentMs += performance.now() - started;
    context.reports.cpu = { tier: binary.tier, threads: 1 } satisfies CpuReport;
  }

  close(): Promise<void> {
    return this.#pool.close();
  }

  async #threadsFor(
    { estimatedMs, code }: CompiledGraph,
    asked: number | undefined,
  ): Promise<number> {
    if (asked === undefined && estimatedMs < SHORTEST_SHARED_RUN_MS) return 1;
    const wanted = asked ?? availableParallelism();
    const isWorthStarting = asked !== undefined || code.spentMs + estimatedMs > THREAD_START_MS;
    if (isWorthStarting && this.#pool.available(wanted) < wanted) await this.#pool.grow(wanted);
    return this.#pool.available(wanted);
  }

  #runGraph(
    compiled: CompiledGraph,
    task: GraphTask,
    { binary, rows, threads }: { binary: Binary; rows: number; threads: number },
  ): GraphValues {
    const started = performance.now();
    const { plan, code, constants } = compiled;
    const { inputCount, externals } = plan;
    const made = externals
      .slice(inputCount)
      .map((shape, index) => (index === 0 && task.into) || createImage(shape));
    const strips = compiled.strips(rows);
    const images = [...task.images, ...made];
    runStrips(this.#arena, this.#pool, {
      binary,
      strips,
      images,
      inputCount,
      threads,
      constants: constants.contents(task.scalars),
    });
    const partials = made.splice(task.graph.outputs.length);
    code.spentMs += performance.now() - started;
    return {
      images: made,
      reductions: task.graph.reductions.map(({ reducer }, index) =>
        foldPartials(reducer, partials[index].data, binary.vectorBytes),
      ),
    };
  }
}
