// Writes the commands for one strip, a tile at a time.

import { bytesOf, type ImageShape, lookUp } from '@stripline/core/sdk';
import { HEADER, HEADER_WORDS, REGIONS } from './commands.ts';
import type { Constants } from './constants.ts';
import type { Step } from './order-rows.ts';
import { type External, type Loop, type Plan, WIDEST_STEP } from './plan.ts';
import { Scratch } from './scratch.ts';
import { bytesOfType } from './select-lanes.ts';
import type { Columns } from './tiles.ts';

/** Rows `first` up to `end`. */
export interface RowSpan {
  first: number;
  end: number;
}

export interface StripSchedule {
  readonly commands: Uint8Array;
  readonly scratchBytes: number;
  /** The rows of each external that the strip touches. Its offsets count from the first. */
  readonly spans: readonly RowSpan[];
}

/** The columns that each loop makes in one tile. */
export type Tile = ReadonlyMap<Loop, Columns>;

/** The distance between an external's rows, as the commands see them. */
export function strideOf({ width, channels, type }: ImageShape): number {
  return Math.max(width, WIDEST_STEP) * channels * bytesOfType(type);
}

function wordsOf({ sources, writes }: Loop): number {
  return HEADER_WORDS + 2 * (sources.length + writes.length);
}

function spansOf({ externals }: Plan, steps: readonly Step[]): RowSpan[] {
  const spans = externals.map(() => ({ first: Infinity, end: 0 }));
  const touch = ({ index }: External, y: number): void => {
    if (y < 0) return;
    spans[index].first = Math.min(spans[index].first, y);
    spans[index].end = Math.max(spans[index].end, y + 1);
  };
  for (const { loop, y } of steps) {
    for (const { store, rows } of loop.sources) {
      if (store.kind === 'external') touch(store, rows.rowFor(y));
    }
    for (const { store } of loop.writes) if (store.kind === 'external') touch(store, y);
  }
  return spans.map(({ first, end }) => ({ first: Math.min(first, end), end }));
}

class CommandWriter {
  readonly commands: Int32Array;
  readonly spans: readonly RowSpan[];
  readonly scratch = new Scratch();
  readonly #constants: Constants;
  readonly #numbers: ReadonlyMap<Loop, number>;
  readonly #strides: readonly number[];
  #position = 0;

  constructor(plan: Plan, constants: Constants, steps: readonly Step[], tiles: number) {
    this.commands = new Int32Array(
      tiles * steps.reduce((total, { loop }) => total + wordsOf(loop), 0),
    );
    this.spans = spansOf(plan, steps);
    this.#constants = constants;
    this.#numbers = new Map(plan.loops.map((loop, index) => [loop, index]));
    this.#strides = plan.externals.map(strideOf);
  }

  write({ loop, y, made, taken }: Step, tile: Tile): void {
    const { first: x, end } = lookUp(tile, loop);
    this.commands[this.#position + HEADER.loop] = lookUp(this.#numbers, loop);
    this.commands[this.#position + HEADER.bytes] = 4 * wordsOf(loop);
    this.commands[this.#position + HEADER.x] = x;
    this.commands[this.#position + HEADER.y] = y;
    this.commands[this.#position + HEADER.width] = end - x;
    this.#position += HEADER_WORDS;

    // Writes take their rows before reads give any back, so that no loop works in place.
    loop.writes.forEach(({ store }, index) => {
      if (store.kind === 'external') this.#pointAt(store, x, y);
      else this.#point(REGIONS.scratch, this.scratch.allocate(made[index], store, end - x));
    });
    loop.sources.forEach((source, index) => {
      const [{ store, rows }, row] = [source, taken[index]];
      const skipped = row ? (x - lookUp(tile, row.loop).first) * bytesOfType(store.type) : 0;
      if (row) this.#point(REGIONS.scratch, this.scratch.read(row) + skipped);
      else if (store.kind === 'external' && rows.rowFor(y) >= 0) {
        this.#pointAt(store, x, rows.rowFor(y));
      } else this.#point(REGIONS.constants, this.#constants.offsetFor(source));
    });
    for (const row of made) this.scratch.freeIfDone(row);
  }

  #pointAt({ index, type, channels }: External, x: number, y: number): void {
    const row = (y - this.spans[index].first) * this.#strides[index];
    this.#point(REGIONS.externals + index, row + x * channels * bytesOfType(type));
  }

  #point(region: number, offset: number): void {
    this.commands[this.#position++] = region;
    this.commands[this.#position++] = offset;
  }
}

export function scheduleStrip(
  plan: Plan,
  constants: Constants,
  steps: readonly Step[],
  tiles: readonly Tile[],
): StripSchedule {
  const writer = new CommandWriter(plan, constants, steps, tiles.length);
  for (const tile of tiles) for (const step of steps) writer.write(step, tile);
  const { commands, spans, scratch } = writer;
  return { commands: bytesOf(commands), spans, scratchBytes: scratch.bytes };
}
