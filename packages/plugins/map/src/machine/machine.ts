// The controller: it keeps the memories, runs loops and tests, and hands each line to a back end.

import { setImmediate } from 'node:timers/promises';
import {
  type Image,
  mistake,
  type OperationContext,
  remember,
  type Size,
  type TextLine,
} from '@stripline/core/sdk';
import { chainKernel, type ChainOutput, type Measures } from '../chain/kernel.ts';
import { type Chain, chainOf } from '../chain/passes.ts';
import { type Body, COMPARISONS, type Statement, type Test } from '../language/program.ts';

/** An image that a line has stored. */
export interface Stored extends Measures {
  readonly image: Image;
}

export interface Assigned extends Stored {
  readonly line: TextLine;
}

type Run = AsyncGenerator<Assigned, void>;
type Of<Kind extends Statement['kind']> = Extract<Statement, { kind: Kind }>;

export class Machine {
  passes = 0;
  readonly reports = new Map<string, number[]>();
  readonly #size: Size;
  readonly #memories: (Image | undefined)[];
  readonly #stored = new Map<number, Stored>();
  readonly #maxSteps: number;
  readonly #context: OperationContext;
  #latest: Measures = { volume: 0, defined: 0 };
  #steps = 0;
  /** A frame that no memory holds. New ones would cost more than most passes, in page faults. */
  #room: Int16Array | undefined;

  constructor(
    inputs: readonly Image[],
    maxSteps: number,
    context: OperationContext,
    room?: Int16Array,
  ) {
    this.#room = room;
    this.#size = { width: inputs[0].width, height: inputs[0].height };
    this.#memories = [...inputs];
    this.#maxSteps = maxSteps;
    this.#context = context;
  }

  /** Runs statements, and pauses after each assignment. Later ones may write over its image. */
  async *run(body: Body): Run {
    for (const statement of body) {
      switch (statement.kind) {
        case 'assign':
          yield await this.#assign(statement);
          break;
        case 'for':
          yield* this.#count(statement);
          break;
        case 'repeat':
          yield* this.#repeat(statement);
          break;
        case 'if':
          yield* this.run(this.#holds(statement.test) ? statement.body : statement.otherwise);
          break;
        case 'report':
          remember(this.reports, statement.name, (): number[] => []).push(this.#latest.volume);
      }
    }
  }

  /** One that no line has written is measured by a pass of its own, which is not counted. */
  async read(memory: number): Promise<Stored> {
    return this.#stored.get(memory) ?? this.#stream(chainOf({ memory }, []));
  }

  async #stream(chain: Chain): Promise<Stored> {
    const input = { size: this.#size, chain, memories: this.#memories, room: this.#room };
    const { pixels, volume, defined }: ChainOutput = await this.#context.kernel(chainKernel, input);
    const image: Image = {
      ...this.#size,
      channels: 1,
      type: 's16',
      data: pixels,
      picture: 'clipped',
    };
    return { image, volume, defined };
  }

  async #assign({ line, target, chain }: Of<'assign'>): Promise<Assigned> {
    this.#step(line);
    // Awaiting kernels alone would never reach the event loop, where a cancellation arrives.
    await setImmediate();
    const stored = await this.#stream(chain);
    this.#memories[target] = stored.image;
    this.#room = this.#stored.get(target)?.image.data as Int16Array | undefined;
    this.#stored.set(target, stored);
    this.#latest = stored;
    this.passes += chain.passes.length;
    this.#context.progress({ label: 'Passes', done: this.passes });
    return { ...stored, line };
  }

  async *#count({ line, count, body }: Of<'for'>): Run {
    for (let round = 0; round < count; round++) {
      this.#step(line);
      yield* this.run(body);
    }
  }

  async *#repeat({ line, body, until }: Of<'repeat'>): Run {
    for (let before: Measures | undefined; ; before = this.#latest) {
      this.#step(line);
      yield* this.run(body);
      const { volume, defined } = this.#latest;
      const isStable = volume === before?.volume && defined === before.defined;
      if (until === 'stable' ? isStable : this.#holds(until)) return;
    }
  }

  #holds({ measure, comparison, value }: Test): boolean {
    return COMPARISONS[comparison](this.#latest[measure], value);
  }

  #step(line: TextLine): void {
    if (++this.#steps <= this.#maxSteps) return;
    const cause = `the program is still running after ${this.#maxSteps} steps`;
    throw mistake(line, cause, 'Check that its loops end, or raise --max-steps.', 'step-limit');
  }
}
