import { lookUp, remember } from '@stripline/core/sdk';
import { aligned } from './commands.ts';
import type { MadeRow } from './order-rows.ts';
import { type RowBuffer, WIDEST_STEP } from './plan.ts';
import { bytesOfType } from './select-lanes.ts';

interface Slot {
  readonly start: number;
  readonly bytes: number;
  /** Where the row's first sample is. */
  readonly offset: number;
  readsLeft: number;
}

/**
 * Allocates scratch rows as if they were registers, so each ring of rows comes out as small as it
 * can be. The last row freed is the first reused, since it is still in the cache.
 */
export class Scratch {
  bytes = 0;
  readonly #slots = new Map<MadeRow, Slot>();
  readonly #free = new Map<number, number[]>();

  allocate(row: MadeRow, { type, margin, spread }: RowBuffer, width: number): number {
    const lead = aligned(margin * bytesOfType(type));
    // A step of a narrow row overruns it, and by twice as much where samples are spread or halved.
    const samples = (spread ? 2 : 1) * width + margin + 2 * WIDEST_STEP;
    const bytes = lead + aligned(samples * bytesOfType(type));
    const start = this.#free.get(bytes)?.pop() ?? (this.bytes += bytes) - bytes;
    this.#slots.set(row, { start, bytes, offset: start + lead, readsLeft: row.reads });
    return start + lead;
  }

  read(row: MadeRow): number {
    const slot = lookUp(this.#slots, row);
    slot.readsLeft--;
    this.freeIfDone(row);
    return slot.offset;
  }

  freeIfDone(row: MadeRow): void {
    const slot = this.#slots.get(row);
    if (slot?.readsLeft !== 0) return;
    this.#slots.delete(row);
    remember(this.#free, slot.bytes, (): number[] => []).push(slot.start);
  }
}
