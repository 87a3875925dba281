/** Where a signal lives in the simulation's memory, low word first. */
export interface Slot {
  readonly address: number;
  readonly bits: number;
}

export function bytesFor(bits: number): number {
  return 4 * Math.ceil(bits / 32);
}

/** Hands out the simulation's memory, and records what must not start as zero. */
export class StateLayout {
  bytes = 0;
  /** By the word's index. */
  readonly initial: Record<number, number> = {};

  /** Room for `count` values, one after another. */
  allocate(bits: number, count = 1): Slot {
    const address = this.bytes;
    this.bytes += count * bytesFor(bits);
    return { address, bits };
  }

  /** Makes one bit of the value at `index` start as 1. */
  set({ address, bits }: Slot, bit: number, index = 0): void {
    const word = (address + index * bytesFor(bits)) / 4 + (bit >> 5);
    this.initial[word] = (this.initial[word] ?? 0) | (1 << (bit & 31));
  }
}
