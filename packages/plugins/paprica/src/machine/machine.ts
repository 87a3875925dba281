// The controller: it runs control flow and mappings, and hands each block to a back end.

import { setImmediate } from 'node:timers/promises';
import type { OperationContext, Size } from '@stripline/core/sdk';
import { type BlockInput, blockKernel, type Flags } from '../block/kernel.ts';
import type { Layers } from '../block/plane.ts';
import type { BlockStatement, Mapping, Program, Statement } from '../language/program.ts';
import { type Blocks, blocksOf } from './blocks.ts';
import { Memory } from './memory.ts';
import { Sequencer } from './sequencer.ts';

export interface Start {
  readonly program: Program;
  readonly size: Size;
  readonly layers: Layers;
  readonly maxSteps: number;
}

/** A block that has run, and what it ran on. The next block may write over those layers. */
export interface BlockRun {
  readonly statement: BlockStatement;
  readonly input: BlockInput;
}

function isMapping(statement: Statement): statement is Statement & Mapping {
  return 'sides' in statement || 'skip' in statement || 'area' in statement;
}

export class Machine {
  readonly memory: Memory;
  readonly counts = { instructions: 0, blocks: 0, margin: 0 };
  flags: Flags = { SET: false, RESET: false, NOCHANGE: false };
  readonly #program: Program;
  readonly #blocks: Blocks;
  readonly #sequencer: Sequencer;
  readonly #context: OperationContext;
  #base = 0;

  constructor({ program, size, layers, maxSteps }: Start, context: OperationContext) {
    this.memory = new Memory(size, layers);
    this.#program = program;
    this.#blocks = blocksOf(program);
    this.#sequencer = new Sequencer(program, maxSteps);
    this.#context = context;
  }

  /** Runs to the end of the next block that has valid cells, or of the program. */
  async advance(): Promise<BlockRun | undefined> {
    for (let statement; (statement = this.#sequencer.next(this.flags));) {
      if (statement.kind === 'SETDEF') this.#base = statement.count;
      if (isMapping(statement)) this.memory.map(statement, statement.line);
      const run = statement.kind === 'block' && (await this.#runBlock(statement));
      if (run) return run;
    }
    return undefined;
  }

  get output(): Layers {
    return this.#program.output.layers.map((layer) => this.memory.layers[layer]);
  }

  async #runBlock(statement: BlockStatement & Statement): Promise<BlockRun | undefined> {
    const { memory, counts } = this;
    const block = this.#blocks.resolve(statement, this.#base, memory.depth);
    const view = memory.view(statement.line);
    const { size, valid } = view;
    counts.instructions += block.instructions.length;
    counts.margin += block.margin;
    this.#context.progress({ label: 'Blocks', done: counts.blocks++ });
    if (valid.width === 0 || valid.height === 0) {
      this.flags = { SET: true, RESET: true, NOCHANGE: true };
      return undefined;
    }
    const input = { block, size, valid, layers: memory.load(block.loads, view) };
    // Awaiting kernels alone would never reach the event loop, where a cancellation arrives.
    await setImmediate();
    const room = memory.takeRoom(block.stores.length, view);
    const { planes, flags } = await this.#context.kernel(blockKernel, { ...input, room });
    block.stores.forEach((layer, index) => memory.store(layer, planes[index], view));
    this.flags = flags;
    return { statement, input };
  }
}
