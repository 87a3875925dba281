// The scratch memory in which a block runs on some rows of the array.

import { lookUp, type Processor, type Size } from '@stripline/core/sdk';
import { columnMask, inVectors, type Layers, strideOf, VECTOR_WORDS, wholeOf } from '../plane.ts';
import type { Gate } from './circuit.ts';
import { commandFor, gateProgram } from './gate-program.ts';
import { INSIDE_SLOT, type Schedule } from './schedule.ts';

/** A typical block's slots then stay in the second-level cache. */
const SLOT_WORDS = 2048;
/** A band is at least this many halos tall, so that at most half of its work is done twice. */
const FEWEST_HALOS = 4;
const GUARD_ROWS = 2;

/** Where a schedule's gates lie, for one size of array. Clear guard rows part the slots. */
export class BandPlan {
  readonly schedule: Schedule;
  readonly size: Size;
  readonly stride: number;
  /** Halos included. */
  readonly rows: number;
  readonly commands: Int32Array;
  readonly #guard: number;

  constructor(schedule: Schedule, size: Size) {
    const { halo, steps } = schedule;
    this.schedule = schedule;
    this.size = size;
    this.stride = strideOf(size.width);
    const usual = Math.max(Math.ceil(SLOT_WORDS / this.stride), FEWEST_HALOS * halo);
    this.rows = Math.min(size.height, usual);
    this.#guard = inVectors(GUARD_ROWS * this.stride + VECTOR_WORDS + 1);
    this.commands = Int32Array.from(steps.flatMap((gate) => this.#commandFor(gate)));
  }

  /** In words. */
  startOf(slot: number): number {
    return this.#guard + slot * (inVectors(this.rows * this.stride) + this.#guard);
  }

  #commandFor(gate: Gate): number[] {
    const wires = [{ gate, dy: 0, isInverted: gate.isInverted }, ...gate.inputs];
    const terminals = wires.map(({ gate: source, dy, isInverted }) => ({
      byteOffset: 4 * (this.startOf(lookUp(this.schedule.slots, source)) + dy * this.stride),
      isInverted,
    }));
    return commandFor(gate, terminals);
  }
}

export class Band {
  readonly #plan: BandPlan;
  readonly #scratch: Uint32Array;
  #top = 0;

  /** `scratch` is clear, and ends where one more slot would start. */
  constructor(plan: BandPlan, scratch: Uint32Array) {
    const { size, rows, stride } = plan;
    this.#plan = plan;
    this.#scratch = scratch;
    const inside = columnMask(size, wholeOf(size));
    for (let y = 0; y < rows; y++) {
      this.#scratch.set(inside, plan.startOf(INSIDE_SLOT) + y * stride);
    }
  }

  /** Runs the block around row `first`. Returns the row where its results stop being right. */
  async run(layers: Layers, first: number, processor: Processor): Promise<number> {
    const { schedule, size, rows, stride, commands } = this.#plan;
    const top = Math.min(Math.max(0, first - schedule.halo), size.height - rows);
    this.#top = top;
    for (const load of schedule.loads) {
      const [slot, plane] = [this.rowsOf(load, top, top + rows), layers[load.argument]];
      if (plane) slot.set(plane.subarray(top * stride, (top + rows) * stride));
      else slot.fill(0);
    }
    await processor.vector(gateProgram, {
      inputs: [commands],
      outputs: [this.#scratch],
      numbers: [commands.byteLength, 4 * this.#plan.startOf(INSIDE_SLOT), 4 * rows * stride],
    });
    return top + rows === size.height ? size.height : top + rows - schedule.halo;
  }

  /** A gate's output from row `first` of the array up to row `end`. */
  rowsOf(gate: Gate, first: number, end: number): Uint32Array {
    const { schedule, stride } = this.#plan;
    const start = this.#plan.startOf(lookUp(schedule.slots, gate)) - this.#top * stride;
    return this.#scratch.subarray(start + first * stride, start + end * stride);
  }
}
