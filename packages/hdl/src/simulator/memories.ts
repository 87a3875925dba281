import { times } from '@stripline/core/sdk';
import { access, type Code, instruction, when } from '@stripline/core/wasm';
import { cannotSimulate, type Cell, numberOf } from './netlist.ts';
import { type Signal, signalOf, type Signals } from './signals.ts';
import { bytesFor, type Slot, type StateLayout } from './state.ts';
import type { Word } from './words.ts';

/** A change of state at the clock's edge, made once all its words have been worked out. */
export interface Update {
  readonly words: readonly Word[];
  write(values: Code[]): Code;
}

/** One of Yosys's `$mem_v2` cells. It has a spare word, to which stray addresses go. */
export class Memory {
  readonly #cell: Cell;
  readonly #signals: Signals;
  readonly #slot: Slot;
  readonly #size: number;

  constructor(cell: Cell, signals: Signals, layout: StateLayout) {
    if (numberOf(cell, 'RD_CLK_ENABLE') !== 0) throw cannotSimulate(cell, 'a clocked read port');
    const width = numberOf(cell, 'WIDTH');
    this.#cell = cell;
    this.#signals = signals;
    this.#size = numberOf(cell, 'SIZE');
    this.#slot = layout.allocate(width, this.#size + 1);
    const digits = cell.parameters.INIT;
    for (let at = digits.indexOf('1'); at >= 0; at = digits.indexOf('1', at + 1)) {
      const bit = digits.length - 1 - at;
      layout.set(this.#slot, bit % width, Math.floor(bit / width));
    }
  }

  read(address: Signal): Signal {
    const { address: base, bits } = this.#slot;
    const offset = this.#offsetOf(address);
    const words = times(bytesFor(bits) / 4, (at) =>
      this.#signals.words.load(base + 4 * at, offset),
    );
    return signalOf(words, bits);
  }

  /** `enable` has a bit for each bit of the data. */
  write(address: Signal, data: Signal, enable: Signal): Update[] {
    const { words } = this.#signals;
    const masks = this.#signals.gather(enable);
    return this.#signals.gather(data).map((word, at) => {
      const place = this.#slot.address + 4 * at;
      const ifEnabled = (value: Word): Word => words.choose(masks[at], value, 0);
      return {
        words: [masks[at], ifEnabled(this.#offsetOf(address)), ifEnabled(word)],
        write: ([mask, offset, value]) => {
          const old = [offset, access('i32.load', place)];
          const changes = [old, value, instruction('i32.xor'), mask, instruction('i32.and')];
          return when(mask, [
            offset,
            old,
            changes,
            instruction('i32.xor'),
            access('i32.store', place),
          ]);
        },
      };
    });
  }

  #offsetOf(address: Signal): Word {
    const { words } = this.#signals;
    const first = numberOf(this.#cell, 'OFFSET');
    const given = this.#signals.word(address.slice(0, 32));
    let index = first === 0 ? given : words.apply('sub', given, first);
    if (first !== 0 || 2 ** address.length > this.#size) {
      index = words.choose(words.apply('lt_u', index, this.#size), index, this.#size);
    }
    return words.apply('mul', index, bytesFor(this.#slot.bits));
  }
}
