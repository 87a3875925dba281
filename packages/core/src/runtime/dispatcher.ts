import { lookUp } from '../collections.ts';
import type { Image } from '../data/image.ts';
import type { GraphValues } from '../graph/interpret.ts';
import type {
  Backend,
  BackendContext,
  GraphTask,
  Offer,
  PlacementOptions,
} from '../sdk/backend.ts';
import type { Computed, GraphKernel, Kernel } from '../sdk/kernel.ts';
import {
  type Approximation,
  approximationOf,
  ApproximationTally,
  refusalOf,
} from './approximation.ts';
import { disarmed, type Forecast, quoteOf } from './forecast.ts';
import { planGraph, runPlan } from './graph-kernel.ts';
import type { Journal } from './journal.ts';
import { checkPolicy, place, type Placed } from './placement.ts';
import type { Registry } from './registry.ts';
import { verifyGraph, verifyKernel } from './verify.ts';

type Ask<Output> = (
  backend: Backend,
  context: BackendContext,
) => Offer<Output> | Promise<Offer<Output>>;

function askForGraph(task: GraphTask): Ask<GraphValues> {
  return (backend, context) => refusalOf(backend, task) ?? backend.offerGraph(task, context);
}

function askForKernel<Input, Output>(kernel: Kernel<Input, Output>, input: Input): Ask<Output> {
  return (backend, context) =>
    backend.offerKernel?.(kernel, input, context) ?? {
      reason: `${backend.name} runs graphs only`,
      hint: 'Use --backend auto.',
    };
}

/** Sends one job's kernels to back ends, checks them on request, and records where they ran. */
export class Dispatcher {
  kernelsRun = 0;
  readonly #registry: Registry;
  readonly #options: PlacementOptions;
  readonly #journal: Journal;
  readonly #signal: AbortSignal;
  readonly #policy: string;
  readonly #approximation: Approximation;

  constructor(
    registry: Registry,
    options: PlacementOptions,
    journal: Journal,
    signal: AbortSignal,
  ) {
    this.#registry = registry;
    this.#options = options;
    this.#journal = journal;
    this.#signal = signal;
    this.#policy = options.backend ?? 'auto';
    this.#approximation = approximationOf(options);
    checkPolicy(this.#policy, registry.backends);
  }

  async graph<Settings>(
    kernel: GraphKernel<Settings>,
    images: readonly Image[],
    settings: Settings,
    into?: Image,
  ): Promise<Computed> {
    const plan = planGraph(kernel, images, settings);
    const { format, memo } = this.#approximation;
    const tally = new ApproximationTally();
    const computed = await runPlan(plan, images, into, async (stage, exact) => {
      // A core holds the first pass alone, so only that one has a table.
      const isFirst = exact.graph === plan.phases[0].graph;
      const task = format || memo ? { ...exact, format, memo: isFirst ? memo : undefined } : exact;
      const { output, backend } = await this.#recorded(stage, askForGraph(task));
      tally.add(task, output);
      if (this.#options.verify) {
        const rerun = (probe: GraphTask): Promise<GraphValues> =>
          this.#graphOn(backend, stage, probe);
        await verifyGraph({ stage, backend: backend.name }, task, output, rerun);
      }
      return output;
    });
    const warning = tally.warning(kernel.name, this.#approximation);
    if (warning) this.#journal.warn(warning);
    return { images: computed.images, figures: Object.assign(tally.figures, computed.figures) };
  }

  async kernel<Input, Output>(kernel: Kernel<Input, Output>, input: Input): Promise<Output> {
    const { output, backend } = await this.#recorded(kernel.name, askForKernel(kernel, input));
    if (this.#options.verify) verifyKernel(backend.name, kernel, input, output);
    return output;
  }

  /** Whatever the policy, this stays on the host: in its CPU form, unless the reference is asked for. */
  async hostKernel<Input, Output>(kernel: Kernel<Input, Output>, input: Input): Promise<Output> {
    const hasCpu = 'cpu' in kernel && this.#registry.backends.some(({ name }) => name === 'cpu');
    const form = hasCpu && this.#policy !== 'reference' ? 'cpu' : 'reference';
    const { output } = await this.#place(kernel.name, form, askForKernel(kernel, input));
    this.#journal.place({
      stage: kernel.name,
      backend: 'host',
      reason: `a host stage, in its ${form} form`,
    });
    if (this.#options.verify) verifyKernel(form, kernel, input, output);
    return output;
  }

  async forecast(stage: string, task: GraphTask): Promise<Forecast> {
    const offers = new Map<Backend, Offer<GraphValues>>();
    for (const backend of this.#registry.backends) {
      offers.set(backend, await askForGraph(task)(backend, this.#contextFor(backend, stage)));
    }
    const { backend, reason } = await this.#place(stage, this.#policy, (each) =>
      disarmed(lookUp(offers, each)),
    );
    const quotes = await Promise.all([...offers].map(([{ name }, offer]) => quoteOf(name, offer)));
    return { backend: backend.name, reason, quotes };
  }

  async #recorded<Output>(stage: string, ask: Ask<Output>): Promise<Placed<Output>> {
    const placed = await this.#place(stage, this.#policy, ask);
    this.#journal.place({ stage, backend: placed.backend.name, reason: placed.reason });
    return placed;
  }

  async #graphOn({ name }: Backend, stage: string, task: GraphTask): Promise<GraphValues> {
    const placed = await this.#place(stage, name, askForGraph(task));
    return placed.output;
  }

  #place<Output>(stage: string, policy: string, ask: Ask<Output>): Promise<Placed<Output>> {
    this.#signal.throwIfAborted();
    this.kernelsRun++;
    return place({
      stage,
      policy,
      backends: this.#registry.backends,
      ask: (backend) => ask(backend, this.#contextFor(backend, stage)),
      warn: this.#journal.warn,
    });
  }

  #contextFor(backend: Backend, stage: string): BackendContext {
    const journal = this.#journal;
    return {
      options: this.#options,
      signal: this.#signal,
      engines: this.#registry.engines,
      reports: journal.backends,
      warn: journal.warn,
      progress: journal.progress,
      onHost: (part, reason) =>
        journal.place({ stage: `${stage}: ${part}`, backend: 'host', reason }),
      graph: (kernel, images, settings) =>
        runPlan(planGraph(kernel, images, settings), images, undefined, (name, task) =>
          this.#graphOn(backend, name, task),
        ),
    };
  }
}
