// How threads share a round of strips. Each strip is a ticket, and every thread, the caller's
// included, claims tickets until none are left. A slow or late thread so costs the others nothing.

import { POINTER_BYTES, REGIONS } from '../compiler/commands.ts';
import type { Linked } from './binary.ts';

/** Indices in the shared control block. The last three are valid while a ticket is held. */
export const CONTROL = {
  unclaimed: 0,
  unfinished: 1,
  failed: 2,
  threads: 3,
  tickets: 4,
  scratch: 5,
  scratchBytes: 6,
} as const;
export const CONTROL_WORDS = 7;

/** A ticket is the arena offsets of a strip's commands and regions, and the commands' length. */
export const TICKET_WORDS = 3;

export function writePointer(view: DataView, offset: number, pointer: number): void {
  view.setUint32(offset, pointer % 2 ** 32, true);
  view.setUint32(offset + 4, Math.floor(pointer / 2 ** 32), true);
}

/** The number of a ticket that is now this thread's, or -1. Tickets go from the last down. */
export function claimTicket(control: Int32Array): number {
  for (;;) {
    const unclaimed = Atomics.load(control, CONTROL.unclaimed);
    if (unclaimed === 0) return -1;
    const seen = Atomics.compareExchange(control, CONTROL.unclaimed, unclaimed, unclaimed - 1);
    if (seen === unclaimed) return unclaimed - 1;
  }
}

export function runTicket(
  control: Int32Array,
  view: DataView,
  linked: () => Linked,
  { ticket, thread }: { ticket: number; thread: number },
): void {
  try {
    const { entry, base } = linked();
    const field = (index: number): number =>
      view.getUint32((control[CONTROL.tickets] >>> 0) + 4 * (TICKET_WORDS * ticket + index), true);
    const scratch = (control[CONTROL.scratch] >>> 0) + thread * control[CONTROL.scratchBytes];
    writePointer(view, field(1) + REGIONS.scratch * POINTER_BYTES, base + scratch);
    entry(base + field(0), base + field(1), field(2));
  } catch {
    Atomics.store(control, CONTROL.failed, 1);
  }
  if (Atomics.sub(control, CONTROL.unfinished, 1) === 1) {
    Atomics.notify(control, CONTROL.unfinished);
  }
}
