import { checkImage, type Image } from '../data/image.ts';
import { isStream, type Stream, watchStream } from '../data/streams.ts';
import type { Graph } from '../graph/node.ts';
import type { BackendReports } from '../sdk/backend.ts';
import type { Operation, OperationContext, Outcome } from '../sdk/operation.ts';
import { nameValues } from '../sdk/ports.ts';
import { Dispatcher } from './dispatcher.ts';
import { type Forecast, trialTask } from './forecast.ts';
import { checkInputs } from './inputs.ts';
import { Journal } from './journal.ts';
import { type JobOptions, placementOptionsOf } from './options.ts';
import { blame, checkOutputs, checkWanted, deliverInto, watchOutcome } from './outcome.ts';
import { clipPositions, runOverFrames } from './over-frames.ts';
import { parseParameters, parseRepeatedParameters } from './parameters.ts';
import type { Placement } from './placement.ts';
import type { Registry } from './registry.ts';
import { Storage } from './storage.ts';

export interface JobReport {
  readonly warnings: readonly string[];
  readonly placement: readonly Placement[];
  /** Present when every kernel was checked against the reference. */
  readonly verified?: true;
  readonly backends: BackendReports;
}

type Parameters = Readonly<Record<string, unknown>>;

const NEVER_ABORTED = new AbortController().signal;

/** One run of an operation, with the operations, kernels and files that it uses. */
export class Job {
  readonly #registry: Registry;
  readonly #options: JobOptions;
  readonly #journal: Journal;
  readonly #dispatcher: Dispatcher;
  readonly #signal: AbortSignal;
  #storage: Storage | undefined;

  constructor(registry: Registry, options: JobOptions = {}) {
    this.#registry = registry;
    this.#options = options;
    this.#journal = new Journal(options.onProgress);
    this.#signal = options.signal ?? NEVER_ABORTED;
    const placement = placementOptionsOf(options);
    this.#dispatcher = new Dispatcher(registry, placement, this.#journal, this.#signal);
    if (options.into) checkImage(options.into, '"into"');
  }

  get storage(): Storage {
    const { folder = process.cwd(), formatOptions: options = {} } = this.#options;
    const { formats } = this.#registry;
    this.#storage ??= new Storage({
      formats,
      folder,
      options,
      signal: this.#signal,
      warn: this.#journal.warn,
    });
    return this.#storage;
  }

  get report(): JobReport {
    const { warnings, placement, backends } = this.#journal;
    const isVerified = this.#options.verify && this.#dispatcher.kernelsRun > 0;
    return { warnings, placement, backends, verified: isVerified || undefined };
  }

  /** Reads the files that parameters name, checks the parameters and fills in their defaults. */
  async prepare(operation: Operation, given: Parameters): Promise<Record<string, unknown>> {
    const loaded = { ...given };
    for (const name of Object.keys(operation.files)) {
      const text = given[name];
      const file = operation.files[name];
      if (typeof text !== 'string' || file.isPath?.(text) === false) continue;
      const value = await this.storage.read(text, file.kind);
      loaded[name] = file.convert ? file.convert(value) : value;
    }
    const parse = operation.graph ? parseRepeatedParameters : parseParameters;
    return parse(operation.name, operation.params, loaded);
  }

  /**
   * Runs an operation on parameters from `prepare`. Where its outputs are streams, the work is
   * done as they are read, and the figures and the report are whole only after that.
   */
  async run(
    operation: Operation,
    inputs: readonly unknown[],
    params: Parameters,
  ): Promise<Outcome> {
    const { into, outputs = [] } = this.#options;
    checkWanted(operation, outputs);
    const context = this.#context(into, outputs, (output) => this.#formatOf(operation, output));
    const watched = inputs.map((input) => (isStream(input) ? this.#withProgress(input) : input));
    const outcome = await this.#invoke(operation, watched, params, context);
    const streaming = watchOutcome(outcome, {
      onItem: () => this.#signal.throwIfAborted(),
      onEnd: () => this.#conclude(operation),
      explain: (error) => blame(operation.name, error),
    });
    if (streaming) return streaming;
    this.#conclude(operation);
    return into ? deliverInto(into, operation.outputs[0]?.name, outcome) : outcome;
  }

  /** Asks every back end about a graph, on those of its inputs that exist already. */
  forecast(stage: string, graph: Graph, images: readonly (Image | undefined)[]): Promise<Forecast> {
    return this.#dispatcher.forecast(stage, trialTask(graph, images));
  }

  async #invoke(
    operation: Operation,
    inputs: readonly unknown[],
    params: Parameters,
    context: OperationContext,
  ): Promise<Outcome> {
    if (clipPositions(operation, inputs).length > 0) {
      return runOverFrames(operation, inputs, context, (values, eachFrame) =>
        this.#invoke(operation, values, params, eachFrame),
      );
    }
    checkInputs(operation, inputs);
    this.#signal.throwIfAborted();
    let outcome: Outcome;
    try {
      outcome = (await operation.run(nameValues(operation.inputs, inputs), params, context)) ?? {};
    } catch (error) {
      throw blame(operation.name, error);
    }
    checkOutputs(operation, outcome);
    return outcome;
  }

  #formatOf({ outputs }: Operation, output: string): string | undefined {
    const port = outputs.find(({ name }) => name === output);
    const file = this.#options.outputFiles?.[output];
    return port && file ? this.storage.formatFor(file, port.kind) : undefined;
  }

  #withProgress(stream: Stream): Stream {
    const { count } = stream;
    const onItem = (done: number): void => {
      this.#signal.throwIfAborted();
      this.#journal.progress({ label: 'Frames', done, total: count && Math.max(count, done) });
    };
    return watchStream(stream, { onItem });
  }

  #conclude({ name }: Operation): void {
    if (this.#journal.placement.length === 0) this.#onHost(name);
    if (this.#options.verify && !this.report.verified) {
      this.#journal.warn(`${name} ran no kernel, so there was nothing to verify.`);
    }
  }

  #onHost(stage: string): void {
    this.#journal.place({ stage, backend: 'host', reason: 'a host stage, on every back end' });
  }

  #context(
    into: Image | undefined,
    wanted: readonly string[],
    formatOf: OperationContext['formatOf'] = () => undefined,
  ): OperationContext {
    return {
      signal: this.#signal,
      into,
      wants: (output) => wanted.includes(output),
      formatOf,
      warn: this.#journal.warn,
      progress: this.#journal.progress,
      graph: (kernel, images, settings, room) => {
        for (const image of images) checkImage(image, `An input of ${kernel.name}`);
        return this.#dispatcher.graph(kernel, images, settings, room && checkImage(room, '"into"'));
      },
      kernel: (kernel, input) => this.#dispatcher.kernel(kernel, input),
      hostKernel: (kernel, input) => this.#dispatcher.hostKernel(kernel, input),
      host: (stage, work) => {
        this.#onHost(stage);
        return work();
      },
      run: async (op, inputs, given = {}, outputs = []) => {
        const operation = typeof op === 'string' ? this.#registry.operation(op).operation : op;
        const params = await this.prepare(operation, { ...given });
        return this.#invoke(operation, inputs, params, this.#context(undefined, outputs));
      },
      read: (path, kind) => this.storage.read(path, kind),
    };
  }
}
