import type { GraphValues } from '@stripline/core/passes';
import type {
  Effort,
  Engine,
  EnginePort,
  EngineSeat,
  GraphTask,
  Kernel,
} from '@stripline/core/sdk';

/** An engine that a board has, with its shape there. */
export interface Seated extends EngineSeat {
  readonly engine: Engine;
}

/** One way for a board to run a kernel. */
export interface Method<Input, Output> {
  readonly engines: readonly Engine[];
  /** Absent if the engine does not say. */
  readonly effort: Effort | undefined;
  explain(): Promise<readonly string[]>;
  run(input: Input, portFor: (seated: Seated) => EnginePort): Promise<Output>;
}

export type GraphMethod = Method<GraphTask, GraphValues>;

export function kernelMethods<Input, Output>(
  kernel: Kernel<Input, Output>,
  input: Input,
  seats: readonly Seated[],
): Promise<Method<Input, Output>[]> {
  const methods = seats.flatMap((seated) =>
    (seated.engine.kernels ?? [])
      .filter((form) => form.kernel.name === kernel.name)
      .map(async (form): Promise<Method<Input, Output>> => ({
        engines: [seated.engine],
        effort: await form.estimate?.(input, seated.shape),
        explain: async () => [],
        run: (given, portFor) => form.run(given, portFor(seated)) as Promise<Output>,
      })),
  );
  return Promise.all(methods);
}
