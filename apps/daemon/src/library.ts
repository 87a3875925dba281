import { checkImage, Job, type JobOptions, watchOutcome, summarise } from '@stripline/core';
import { type DataKind, type Image, imageKind, type Operation } from '@stripline/core/sdk';
import { borrowPort } from './control/borrow-port.ts';
import { daemonStatus } from './control/lifecycle.ts';
import { builtInRegistry } from './service/built-ins.ts';
import { Catalogue } from './service/catalogue.ts';
import type { OperationSummary, RunFacts } from './service/contract.ts';
import { factsOf } from './service/facts.ts';

/** The settings of `open`. */
export interface OpenOptions {
  /** Whether to share boards through a running daemon. Default true. */
  readonly daemon?: boolean;
  /** Files or packages to load beside the built-in plugins. */
  readonly plugins?: readonly string[];
}

/** Where and how an op runs: the options of `stripline run`, and those for programs. */
export type RunOptions = Omit<JobOptions, 'folder'>;

/** How `read` and `write` treat a file. */
export interface FileOptions<Value> {
  /** Default: an image. */
  readonly kind?: DataKind<Value>;
  /** Hears of each conversion. By default they go to `process.emitWarning`. */
  readonly onWarning?: (message: string) => void;
  /** The formats' own options, such as `maxPixels`. */
  readonly [option: string]: unknown;
}

/** What `stripline run --json` prints, with the outputs themselves in place of their paths. */
export interface RunResult<Output = Image> extends RunFacts {
  /** The first output. */
  readonly output: Output;
  /** Every output, by name. */
  readonly outputs: Readonly<Record<string, unknown>>;
}

/** Stripline inside a program. Operations run in this process, where the caller's pixels are. */
export class Lab {
  readonly #catalogue: Catalogue;

  constructor(catalogue: Catalogue) {
    this.#catalogue = catalogue;
  }

  ops(): OperationSummary[] {
    const { registry } = this.#catalogue;
    return registry.operations.map((entry) => summarise(entry, registry));
  }

  /** Takes the caller's pixels, interleaved and with no row padding. They are not copied. */
  image(pixels: Image): Image {
    return { ...checkImage(pixels, 'The argument of lab.image()') };
  }

  read<Value = Image>(path: string, options: FileOptions<Value> = {}): Promise<Value> {
    return this.#withFiles(options, ({ storage }, kind) => storage.read(path, kind));
  }

  /** The file appears whole or not at all. Its extension chooses the format. */
  async write<Value = Image>(
    path: string,
    value: Value,
    options: FileOptions<Value> = {},
  ): Promise<void> {
    if (!options.kind) checkImage(value, 'The argument of lab.write()');
    await this.#withFiles(options, ({ storage }, kind) =>
      storage.write([{ name: path, kind, value }]),
    );
  }

  /** Runs an operation, given by its name, by the file that exports it, or as itself. */
  async run<Output = Image>(
    op: string | Operation,
    inputs: readonly unknown[],
    params: Readonly<Record<string, unknown>> = {},
    options: RunOptions = {},
  ): Promise<RunResult<Output>> {
    const started = performance.now();
    const operation = typeof op === 'string' ? (await this.#catalogue.find(op)).operation : op;
    const job = new Job(this.#catalogue.registry, options);
    const prepared = await job.prepare(operation, params);
    const computeStarted = performance.now();
    const outcome = await job.run(operation, inputs, prepared);
    const ended = performance.now();
    const timing = { totalMs: ended - started, computeMs: ended - computeStarted };
    const facts = factsOf(operation, job, outcome, timing);
    // A stream's work is done as it is read, so its report is whole only at its end.
    const onEnd = (): void => void Object.assign(facts, factsOf(operation, job, outcome, timing));
    const made = watchOutcome(outcome, { onEnd }) ?? outcome;
    const outputs: Record<string, unknown> = {};
    for (const { name } of operation.outputs) outputs[name] = made[name];
    return Object.assign(facts, { output: made[operation.outputs[0]?.name] as Output, outputs });
  }

  /** Lets go of threads and boards. */
  close(): Promise<void> {
    return this.#catalogue.close();
  }

  async #withFiles<Value, Result>(
    { kind, onWarning = warn, ...formatOptions }: FileOptions<Value>,
    work: (job: Job, kind: DataKind<Value>) => Promise<Result>,
  ): Promise<Result> {
    const job = new Job(this.#catalogue.registry, { formatOptions });
    const result = await work(job, kind ?? (imageKind as DataKind<Value>));
    for (const message of job.report.warnings) onWarning(message);
    return result;
  }
}

function warn(message: string): void {
  process.emitWarning(message, 'StriplineWarning');
}

export async function open({ daemon = true, plugins = [] }: OpenOptions = {}): Promise<Lab> {
  const isShared = daemon && (await daemonStatus()).running;
  const builtIn = builtInRegistry(isShared ? borrowPort : undefined);
  const catalogue = await Catalogue.load(builtIn, { folder: process.cwd(), plugins });
  await catalogue.findAll();
  catalogue.warnings.forEach(warn);
  return new Lab(catalogue);
}
