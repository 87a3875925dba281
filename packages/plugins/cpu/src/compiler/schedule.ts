// Orders a strip's rows by demand: a row is made just before its first reader needs it. Scratch
// rows are then allocated as registers are, so each ring of rows comes out as small as it can be,
// whatever the borders and the resampling.

import { type ImageShape, lookUp, remember, SAMPLE_TYPES } from '@stripline/core/sdk';
import { aligned, HEADER, HEADER_WORDS, REGIONS } from './commands.ts';
import type { Constants } from './constants.ts';
import { type Loop, type Plan, type RowBuffer, WIDEST_STEP } from './plan.ts';

/** Rows `first` up to `end`. */
export interface RowSpan {
  first: number;
  end: number;
}

export interface StripSchedule {
  readonly commands: Int32Array;
  readonly scratchBytes: number;
  /** The rows of each external that the strip touches. Its offsets count from the first. */
  readonly spans: readonly RowSpan[];
}

/** The distance between an external's rows, as the commands see them. */
export function strideOf({ width, channels, type }: ImageShape): number {
  return Math.max(width, WIDEST_STEP) * channels * SAMPLE_TYPES[type].bytes;
}

/** One row of one loop. */
interface Step {
  readonly loop: Loop;
  readonly y: number;
  /** How many later reads each write has yet to serve, and where it is meanwhile. */
  readonly readers: number[];
  readonly slots: number[];
}

/** Scratch rows. The last one freed is the first reused, since it is still in the cache. */
class SlotPool {
  bytes = 0;
  readonly #free = new Map<number, number[]>();

  take(buffer: RowBuffer): number {
    const { lead, bytes } = SlotPool.#measure(buffer);
    const reused = this.#free.get(bytes)?.pop();
    if (reused === undefined) this.bytes += bytes;
    return (reused ?? this.bytes - bytes) + lead;
  }

  release(buffer: RowBuffer, offset: number): void {
    const { lead, bytes } = SlotPool.#measure(buffer);
    remember(this.#free, bytes, (): number[] => []).push(offset - lead);
  }

  static #measure({ node, type, margin, spread }: RowBuffer): { lead: number; bytes: number } {
    const sampleBytes = SAMPLE_TYPES[type].bytes;
    const lead = aligned(margin * sampleBytes);
    // A step of a narrow row overruns it, and by twice as much where samples are spread or halved.
    const samples = (spread ? 2 : 1) * node.size.width + margin + 2 * WIDEST_STEP;
    return { lead, bytes: lead + aligned(samples * sampleBytes) };
  }
}

export class Scheduler {
  /** Strips are cut in these units: the rows of the tallest output. */
  readonly height: number;
  readonly #plan: Plan;
  readonly #constants: Constants;
  readonly #sinks: readonly Loop[];
  readonly #numbers: ReadonlyMap<Loop, number>;
  readonly #producers = new Map<RowBuffer, { loop: Loop; write: number }>();

  constructor(plan: Plan, constants: Constants) {
    this.#plan = plan;
    this.#constants = constants;
    this.#sinks = plan.loops.filter(({ writes }) =>
      writes.some(({ store }) => store.kind === 'external'),
    );
    this.#numbers = new Map(plan.loops.map((loop, index) => [loop, index]));
    this.height = Math.max(...this.#sinks.map(({ size }) => size.height));
    for (const loop of plan.loops) {
      loop.writes.forEach(({ store }, write) => {
        if (store.kind === 'buffer') this.#producers.set(store, { loop, write });
      });
    }
  }

  schedule(first: number, end: number): StripSchedule {
    const made = new Map(this.#plan.loops.map((loop) => [loop, new Map<number, Step>()]));
    const steps: Step[] = [];
    const rowsBy = (position: number, { size }: Loop): number =>
      Math.floor((position * size.height) / this.height);
    for (let position = first; position < end; position++) {
      for (const sink of this.#sinks) {
        const y = rowsBy(position, sink);
        if (y < rowsBy(position + 1, sink)) this.#demand(sink, y, made, steps);
      }
    }
    return this.#encode(steps, made);
  }

  /** Appends the steps that a row needs, and then the row's own. */
  #demand(sink: Loop, row: number, made: Map<Loop, Map<number, Step>>, steps: Step[]): void {
    const pending = lookUp(made, sink).has(row) ? [] : [{ loop: sink, y: row, next: 0 }];
    for (let top = pending.at(-1); top; top = pending.at(-1)) {
      const { loop, y } = top;
      if (top.next === loop.sources.length) {
        const step = { loop, y, readers: loop.writes.map(() => 0), slots: [] };
        lookUp(made, loop).set(y, step);
        steps.push(step);
        pending.pop();
        continue;
      }
      const { store, rows } = loop.sources[top.next];
      const wanted = rows.rowFor(y);
      if (store.kind === 'buffer' && wanted >= 0) {
        const producer = lookUp(this.#producers, store);
        const step = lookUp(made, producer.loop).get(wanted);
        if (!step) {
          pending.push({ loop: producer.loop, y: wanted, next: 0 });
          continue;
        }
        step.readers[producer.write]++;
      }
      top.next++;
    }
  }

  #spansOf(steps: readonly Step[]): RowSpan[] {
    const spans = this.#plan.externals.map(() => ({ first: Infinity, end: 0 }));
    const touch = (span: RowSpan, y: number): void => {
      span.first = Math.min(span.first, y);
      span.end = Math.max(span.end, y + 1);
    };
    for (const { loop, y } of steps) {
      for (const { store, rows } of loop.sources) {
        if (store.kind === 'external' && rows.rowFor(y) >= 0)
          touch(spans[store.index], rows.rowFor(y));
      }
      for (const { store } of loop.writes)
        if (store.kind === 'external') touch(spans[store.index], y);
    }
    return spans.map(({ first, end }) => ({ first: Math.min(first, end), end }));
  }

  #encode(steps: readonly Step[], made: Map<Loop, Map<number, Step>>): StripSchedule {
    const spans = this.#spansOf(steps);
    const strides = this.#plan.externals.map(strideOf);
    const pool = new SlotPool();
    const lengthOf = ({ sources, writes }: Loop): number =>
      HEADER_WORDS + 2 * (sources.length + writes.length);
    const commands = new Int32Array(steps.reduce((total, { loop }) => total + lengthOf(loop), 0));
    let position = 0;
    const point = (region: number, offset: number): void => {
      commands[position++] = region;
      commands[position++] = offset;
    };
    const pointOutside = (index: number, y: number): void =>
      point(REGIONS.externals + index, (y - spans[index].first) * strides[index]);

    for (const { loop, y, readers, slots } of steps) {
      commands[position + HEADER.loop] = lookUp(this.#numbers, loop);
      commands[position + HEADER.bytes] = 4 * lengthOf(loop);
      commands[position + HEADER.y] = y;
      commands[position + HEADER.width] = loop.size.width;
      position += HEADER_WORDS;
      // Writes take their slots before reads give any back, so that no loop works in place.
      loop.writes.forEach(({ store }, write) => {
        if (store.kind === 'external') return pointOutside(store.index, y);
        slots[write] = pool.take(store);
        point(REGIONS.scratch, slots[write]);
      });
      for (const source of loop.sources) {
        const { store, rows } = source;
        const row = rows.rowFor(y);
        if (row < 0) point(REGIONS.constants, this.#constants.offsetFor(source));
        else if (store.kind === 'external') pointOutside(store.index, row);
        else point(REGIONS.scratch, this.#read(store, row, made, pool));
      }
      loop.writes.forEach(({ store }, write) => {
        if (store.kind === 'buffer' && readers[write] === 0) pool.release(store, slots[write]);
      });
    }
    return { commands, scratchBytes: pool.bytes, spans };
  }

  #read(
    buffer: RowBuffer,
    row: number,
    made: Map<Loop, Map<number, Step>>,
    pool: SlotPool,
  ): number {
    const { loop, write } = lookUp(this.#producers, buffer);
    const { readers, slots } = lookUp(lookUp(made, loop), row);
    if (--readers[write] === 0) pool.release(buffer, slots[write]);
    return slots[write];
  }
}
