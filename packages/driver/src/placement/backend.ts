import type { Graph, GraphValues } from '@stripline/core/passes';
import {
  type BackendContext,
  type Bid,
  type Engine,
  type GraphTask,
  inputError,
  type Kernel,
  type Offer,
  type Refusal,
  remember,
  type StriplineError,
} from '@stripline/core/sdk';
import { type Berth, berthsOf } from '../berths.ts';
import type { Tap } from '../link/link.ts';
import { startTrace } from '../link/trace.ts';
import type { BoardRequest, Rack } from '../rack.ts';
import { coreMethods, coreRefusal, needsCore } from './core-methods.ts';
import { Crew } from './crew.ts';
import { graphMethods } from './graph-methods.ts';
import { type GraphMethod, kernelMethods, type Method, type Seated } from './method.ts';
import { NO_BOARD } from './no-board.ts';
import { type Station, survey } from './survey.ts';

/** A graph or a kernel, as far as choosing a board goes. */
interface Work<Input, Output> {
  readonly input: Input;
  /** The engines that could have run it, for the hint. */
  readonly wanted: readonly Engine[];
  /** Says more than that the boards lack those engines, if there is more to say. */
  excuse?(stations: readonly Station[]): Promise<Refusal | undefined>;
  methodsOn(seats: readonly Seated[]): Promise<Method<Input, Output>[]>;
}

interface Choice<Input, Output> {
  readonly station: Station;
  readonly method: Method<Input, Output>;
  readonly ms: number;
}

/** The same for boards that can take each other's strips. */
function shapesOf(seats: readonly Seated[]): string {
  return JSON.stringify(seats.map(({ engine, shape }) => [engine.name, shape]));
}

/** Known boards are not expected to be attached, as boards that the user has just named are. */
function refusalFor(faults: readonly StriplineError[], wereNamed: boolean): Refusal {
  const telling = faults.filter(({ code }) => wereNamed || code !== 'not-attached');
  if (telling.length === 0) return NO_BOARD;
  const reasons = telling.map(
    ({ message }) => message[0].toLowerCase() + message.slice(1).replace(/\.$/, ''),
  );
  return { reason: reasons.join('; '), hint: telling[0].hint, isFault: true };
}

function lacksEngine(stations: readonly Station[], wanted: readonly Engine[]): Refusal {
  const engines = wanted.map(({ name }) => name).join(' or ');
  const hint = engines ? `Build its overlay with the engine ${engines}.` : 'Use --backend auto.';
  return { reason: `${describeBoards(stations)} has no engine for it`, hint };
}

function describeBoards(stations: readonly Station[]): string {
  const describe = ({ name, profile }: Berth): string =>
    profile ? `a virtual ${profile.name}` : `the board on ${name}`;
  return stations.map(({ berth }) => describe(berth)).join(' and ');
}

/** A method that gives no estimate comes last. */
async function quickestOf<Input, Output>(
  work: Work<Input, Output>,
  stations: readonly Station[],
): Promise<Choice<Input, Output> | undefined> {
  const choices: Choice<Input, Output>[] = [];
  for (const station of stations) {
    for (const method of await work.methodsOn(station.seats)) {
      const ms = method.effort ? station.timeFor(method.effort) : Number.MAX_VALUE;
      choices.push({ station, method, ms });
    }
  }
  return choices.toSorted((a, b) => a.ms - b.ms).at(0);
}

/** Runs kernels on the boards that the user named, or else on all the known ones that are attached. */
export class BoardBackend {
  readonly #rack: Rack;
  readonly #methods = new WeakMap<Graph, Map<string, Promise<GraphMethod[]>>>();
  /** By a job's reports, which last as long as the job. */
  readonly #traces = new WeakMap<object, Tap>();

  constructor(rack: Rack) {
    this.#rack = rack;
  }

  offerGraph(task: GraphTask, context: BackendContext): Promise<Offer<GraphValues>> {
    const known = remember(
      this.#methods,
      task.graph,
      () => new Map<string, Promise<GraphMethod[]>>(),
    );
    const methodsOn = (seats: readonly Seated[]): Promise<GraphMethod[]> =>
      remember(
        known,
        JSON.stringify([shapesOf(seats), seats[0]?.clocksPerByte, task.format, task.memo]),
        async () => [
          ...(await coreMethods(task, seats)),
          ...(needsCore(task) ? [] : await graphMethods(task.graph, seats)),
        ],
      );
    const excuse = (stations: readonly Station[]): Promise<Refusal | undefined> =>
      coreRefusal(
        task,
        stations.flatMap(({ seats }) => seats),
        describeBoards(stations),
      );
    return this.#offer(
      { input: task, wanted: context.engines.filter(({ graphs }) => graphs), methodsOn, excuse },
      context,
    );
  }

  offerKernel<Input, Output>(
    kernel: Kernel<Input, Output>,
    input: Input,
    context: BackendContext,
  ): Promise<Offer<Output>> {
    const wanted = context.engines.filter(({ kernels = [] }) =>
      kernels.some((form) => form.kernel.name === kernel.name),
    );
    return this.#offer(
      { input, wanted, methodsOn: (seats) => kernelMethods(kernel, input, seats) },
      context,
    );
  }

  close(): Promise<void> {
    return this.#rack.close();
  }

  #requestFor(context: BackendContext): BoardRequest {
    const { backend, linkTrace, vcd } = context.options;
    return {
      vcd,
      tap:
        linkTrace === undefined
          ? undefined
          : remember(this.#traces, context.reports, () => startTrace(linkTrace)),
      isOptional: backend !== 'board',
      onCompiling: () =>
        context.progress({ label: 'Compiling the virtual board, this once', done: 0 }),
    };
  }

  async #offer<Input, Output>(
    work: Work<Input, Output>,
    context: BackendContext,
  ): Promise<Offer<Output>> {
    const { board, vcd } = context.options;
    const berths = await berthsOf(board);
    if (vcd !== undefined && (berths.length !== 1 || !berths[0].profile)) {
      throw inputError('bad-option', '--vcd records one virtual board.', 'Add --board sim.');
    }
    const { stations, faults } = await survey(
      berths,
      this.#rack,
      context.engines,
      this.#requestFor(context),
    );
    const refusal = refusalFor(faults, board !== undefined);
    if (stations.length === 0) return refusal;
    if (refusal.isFault) {
      context.warn(`A board was passed over: ${refusal.reason}. ${refusal.hint}`);
    }

    const best = await quickestOf(work, stations);
    if (best) return this.#bid(work.input, best, stations, context);
    return (await work.excuse?.(stations)) ?? lacksEngine(stations, work.wanted);
  }

  #bid<Input, Output>(
    input: Input,
    { station, method, ms }: Choice<Input, Output>,
    stations: readonly Station[],
    context: BackendContext,
  ): Bid<Output> {
    const { engines } = method;
    const shapesAt = ({ seats }: Station): string =>
      shapesOf(seats.filter(({ engine }) => engines.includes(engine)));
    const alike = stations.filter((each) => shapesAt(each) === shapesAt(station));
    const hire = {
      rack: this.#rack,
      berths: alike.map(({ berth }) => berth),
      request: { ...this.#requestFor(context), engines },
    };
    const names = engines.map(({ name }) => name).join(' and ');
    return {
      how: `the ${names} engine${engines.length > 1 ? 's' : ''} of ${describeBoards(alike)}`,
      estimatedMs: method.effort ? ms / alike.length : Infinity,
      explain: () => method.explain(),
      run: () =>
        Crew.run(hire, context, (crew) =>
          method.run(input, ({ engine, ...seat }) => crew.portFor(engine, seat)),
        ),
    };
  }
}
