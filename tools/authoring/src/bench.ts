import { Job, type JobOptions, type JobReport, Registry } from '@stripline/core';
import {
  defineOperation,
  failure,
  type Operation,
  type OperationContext,
  type Outcome,
  type Plugin,
} from '@stripline/core/sdk';
import { createBoardPlugin } from '@stripline/driver/plugin';
import overlay from '@stripline/hdl/plugin';
import { differenceOf } from './difference.ts';
import { hasCompiler, type Place, PLACES } from './places.ts';

/** Found at run time, so that those plugins' own tests can use this kit. */
const STOCK_PLUGINS = ['@stripline/plugin-cpu', '@stripline/plugin-images'];

/** One run of an operation, on values in memory. */
export interface Trial {
  /** An operation, or the name of one in the bench's plugins. */
  readonly op: string | Operation;
  readonly inputs: readonly unknown[];
  readonly params?: Readonly<Record<string, unknown>>;
  readonly options?: JobOptions;
}

/** Runs operations on every back end, with no hardware. */
export class TestBench {
  /** All that the bench's plugins contribute. */
  readonly registry: Registry;
  /** Every place but the reference. `native` is among them if there is a C compiler. */
  readonly places: readonly Place[] = hasCompiler()
    ? ['wasm', 'native', 'board']
    : ['wasm', 'board'];

  private constructor(registry: Registry) {
    this.registry = registry;
  }

  /** A bench with the back ends, the image formats and the given plugins. */
  static async open(...plugins: Plugin[]): Promise<TestBench> {
    const modules = await Promise.all(
      STOCK_PLUGINS.map((name) => import(name) as Promise<{ default: Plugin }>),
    );
    const stock = [...modules.map((module) => module.default), overlay, createBoardPlugin()];
    const others = stock.filter(({ name }) => !plugins.some((plugin) => plugin.name === name));
    return new TestBench(Registry.of([...others, ...plugins]));
  }

  /** A job of this bench, for its `storage`. */
  job(options?: JobOptions): Job {
    return new Job(this.registry, options);
  }

  /** Runs a trial in one place. Its `options` override that place's own. */
  async run(
    { op, inputs, params = {}, options }: Trial,
    place: Place = 'reference',
  ): Promise<Outcome & { report: JobReport }> {
    const operation = typeof op === 'string' ? this.registry.operation(op).operation : op;
    const job = this.job({ ...PLACES[place], ...options });
    const outcome = await job.run(operation, inputs, await job.prepare(operation, params));
    return { ...outcome, report: job.report };
  }

  /** Runs `work` with a job's context, to try kernels alone. Each is held to its reference. */
  async withContext<Value>(
    work: (context: OperationContext) => Value | Promise<Value>,
    place: Place = 'reference',
    options: JobOptions = {},
  ): Promise<Value> {
    const op = defineOperation({
      name: 'trial',
      summary: 'A trial',
      inputs: [],
      outputs: [],
      run: async (_inputs, _params, context) => ({ value: await work(context) }),
    });
    const { value } = await this.run(
      { op, inputs: [], options: { verify: true, ...options } },
      place,
    );
    return value as Value;
  }

  /** Throws unless each place gives the reference's outputs and figures. Returns those. */
  async compare(trial: Trial, places: readonly Place[] = this.places): Promise<Outcome> {
    const { report: _report, ...expected } = await this.run(trial);
    for (const place of places) {
      const actual = await this.run(trial, place);
      for (const [name, value] of Object.entries(expected)) {
        const difference = differenceOf(actual[name], value);
        if (difference === undefined) continue;
        const message = `On ${place}, "${name}" differs from the reference: ${difference}.`;
        throw failure(
          'backends-differ',
          message,
          'Run it with --verify to find the first stage at fault.',
        );
      }
    }
    return expected;
  }

  /** Ends the threads and the virtual boards. */
  async close(): Promise<void> {
    await Promise.all(this.registry.backends.map(async (backend) => backend.close?.()));
  }
}
