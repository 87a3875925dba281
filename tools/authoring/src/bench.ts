import { isDeepStrictEqual } from 'node:util';
import { Job, type JobOptions, type JobReport, Registry } from '@stripline/core';
import {
  describeShape,
  failure,
  firstDifference,
  type Image,
  imageKind,
  type Operation,
  type Outcome,
  type Plugin,
  sameShape,
} from '@stripline/core/sdk';
import { createBoardPlugin } from '@stripline/driver/plugin';
import overlay from '@stripline/hdl/plugin';
import { hasCompiler, type Place, PLACES } from './places.ts';

/** Found at run time, so that those plugins' own tests can use this kit. */
const STOCK_PLUGINS = ['@stripline/plugin-cpu', '@stripline/plugin-images'];

export interface Trial {
  /** An operation, or the name of one in the bench's plugins. */
  readonly op: string | Operation;
  readonly inputs: readonly unknown[];
  readonly params?: Readonly<Record<string, unknown>>;
  readonly options?: JobOptions;
}

function differenceOf(actual: unknown, expected: unknown): string | undefined {
  if (imageKind.findFault(actual) || imageKind.findFault(expected)) {
    return isDeepStrictEqual(actual, expected) ? undefined : 'it is not equal';
  }
  const [ours, theirs] = [actual as Image, expected as Image];
  if (!sameShape(ours, theirs)) return `it is ${describeShape(ours)}, not ${describeShape(theirs)}`;
  const at = firstDifference(ours, theirs);
  return (
    at && `pixel (${at.x}, ${at.y}), channel ${at.channel}, is ${at.actual}, not ${at.expected}`
  );
}

/** Runs operations on every back end, with no hardware. */
export class TestBench {
  readonly #registry: Registry;
  /** Every place but the reference. `native` is among them if there is a C compiler. */
  readonly places: readonly Place[] = hasCompiler()
    ? ['wasm', 'native', 'board']
    : ['wasm', 'board'];

  private constructor(registry: Registry) {
    this.#registry = registry;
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
    return new Job(this.#registry, options);
  }

  async run(
    { op, inputs, params = {}, options }: Trial,
    place: Place = 'reference',
  ): Promise<Outcome & { report: JobReport }> {
    const operation = typeof op === 'string' ? this.#registry.operation(op).operation : op;
    const job = this.job({ ...PLACES[place], ...options });
    const outcome = await job.run(operation, inputs, await job.prepare(operation, params));
    return { ...outcome, report: job.report };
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

  async close(): Promise<void> {
    await Promise.all(this.#registry.backends.map(async (backend) => backend.close?.()));
  }
}
