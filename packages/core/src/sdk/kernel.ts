import type { z } from 'zod';
import type { Image, SampleType } from '../data/image.ts';
import type { Scalar } from '../dsl/scalar.ts';
import type { Stage } from '../dsl/stage.ts';
import type { ProgramSource } from '../vector/program.ts';

/** A stage that stands for one of the caller's images. */
export type InputStage = Stage & { readonly type: SampleType };

/** A lone stage is the output named `output`. In a record, stages are images and scalars figures. */
export type Built = Stage | Readonly<Record<string, Stage | Scalar>>;

/** A kernel written in the DSL. It runs on every back end. */
export interface GraphKernel<Settings = undefined> {
  readonly name: string;
  /** The schema of the settings, where they are a pipeline's parameters. */
  readonly params?: z.ZodObject;
  /**
   * Must depend on its arguments alone. It is called once for each set of input shapes and
   * settings, or on every run if the settings are not plain JSON.
   */
  build(inputs: readonly InputStage[], settings: Settings): Built;
}

/** What a graph kernel made, under the names that `build` gave. */
export interface Computed {
  readonly images: Readonly<Record<string, Image>>;
  readonly figures: Readonly<Record<string, number>>;
}

/** Declares a graph kernel, for an operation to hand to `context.graph`. */
export function defineGraph<Settings = undefined>(
  kernel: GraphKernel<Settings>,
): GraphKernel<Settings> {
  return kernel;
}

/**
 * The arguments of a vector program's entry, in order: a pointer to each input and output, then
 * the scratch if there is any, the numbers, and the part's index if there are parts.
 */
export interface VectorCall {
  readonly inputs: readonly ArrayBufferView[];
  /** Read and written in place. */
  readonly outputs: readonly ArrayBufferView[];
  /** Working memory of each thread's own. It starts with anything in it. */
  readonly scratchBytes?: number;
  readonly numbers: readonly number[];
  /** Runs the entry this many times, on all threads and in any order. No two may write one byte. */
  readonly parts?: number;
}

/** What the CPU form of an engine kernel is built from. */
export interface Processor {
  graph<Settings>(
    kernel: GraphKernel<Settings>,
    images: readonly Image[],
    settings: Settings,
  ): Promise<Computed>;
  /** The source is compiled once per tier. Native code has no bounds checks. */
  vector(source: ProgramSource, call: VectorCall): Promise<void>;
  /**
   * Lends zeroed blocks of the given sizes, which vector programs reach with no copy on any tier.
   * They are for state that lasts many calls, and must not be used once `work` has ended.
   */
  borrow<Result>(
    bytes: readonly number[],
    work: (blocks: Uint8Array[]) => Promise<Result>,
  ): Promise<Result>;
}

/** A kernel that a graph cannot say. Its engine, if it has one, names it in `kernels`. */
export interface Kernel<Input = unknown, Output = unknown> {
  readonly name: string;
  /** The definition. Every other form gives an equal output, and none changes the input. */
  reference(input: Input): Output;
  cpu?(input: Input, processor: Processor): Promise<Output>;
  /** A rough time of the CPU form on one thread of a typical machine. `fastest` compares it. */
  cpuMs?(input: Input): number;
  /** For an output that also tells of the work done: whether the part that matters is equal. */
  agrees?(actual: Output, expected: Output): boolean;
}

/** Declares an engine kernel, for an operation to hand to `context.kernel`. */
export function defineKernel<Input, Output>(kernel: Kernel<Input, Output>): Kernel<Input, Output> {
  return kernel;
}
