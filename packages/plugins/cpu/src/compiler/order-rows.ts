// Orders a strip's rows by demand: a row is made just before its first reader needs it.

import { lookUp } from '@stripline/core/sdk';
import type { Loop, Plan, RowBuffer } from './plan.ts';

/** One row that a loop writes to a buffer. */
export interface MadeRow {
  readonly loop: Loop;
  /** How many reads it must last for. */
  reads: number;
}

/** One row of one loop. */
export interface Step {
  readonly loop: Loop;
  readonly y: number;
  /** For each of the loop's writes. */
  readonly made: readonly MadeRow[];
  /** For each of its sources, unless that is an external or a row outside. */
  readonly taken: (MadeRow | undefined)[];
}

export class RowOrder {
  /** Strips are cut in these units: the rows of the tallest output. */
  readonly height: number;
  readonly #loops: readonly Loop[];
  readonly #sinks: readonly Loop[];
  readonly #producers = new Map<RowBuffer, { loop: Loop; write: number }>();

  constructor({ loops }: Plan) {
    this.#loops = loops;
    this.#sinks = loops.filter(({ writes }) =>
      writes.some(({ store }) => store.kind === 'external'),
    );
    this.height = Math.max(...this.#sinks.map(({ size }) => size.height));
    for (const loop of loops) {
      loop.writes.forEach(({ store }, write) => {
        if (store.kind === 'buffer') this.#producers.set(store, { loop, write });
      });
    }
  }

  stepsFor(first: number, end: number): Step[] {
    const done = new Map(this.#loops.map((loop) => [loop, new Map<number, Step>()]));
    const steps: Step[] = [];
    const rowsBy = (position: number, { size }: Loop): number =>
      Math.floor((position * size.height) / this.height);
    for (let position = first; position < end; position++) {
      for (const sink of this.#sinks) {
        const y = rowsBy(position, sink);
        if (y < rowsBy(position + 1, sink)) this.#demand(sink, y, done, steps);
      }
    }
    return steps;
  }

  /** Appends the steps that a row needs, and then the row's own. */
  #demand(sink: Loop, row: number, done: Map<Loop, Map<number, Step>>, steps: Step[]): void {
    const begin = (loop: Loop, y: number): Step => ({
      loop,
      y,
      made: loop.writes.map(() => ({ loop, reads: 0 })),
      taken: [],
    });
    const pending = lookUp(done, sink).has(row) ? [] : [begin(sink, row)];
    for (let step = pending.at(-1); step; step = pending.at(-1)) {
      const source = step.loop.sources.at(step.taken.length);
      const wanted = source?.rows.rowFor(step.y) ?? -1;
      if (!source) {
        lookUp(done, step.loop).set(step.y, step);
        steps.push(step);
        pending.pop();
      } else if (source.store.kind === 'external' || wanted < 0) {
        step.taken.push(undefined);
      } else {
        const { loop, write } = lookUp(this.#producers, source.store);
        const made = lookUp(done, loop).get(wanted)?.made[write];
        if (made) {
          made.reads++;
          step.taken.push(made);
        } else pending.push(begin(loop, wanted));
      }
    }
  }
}
