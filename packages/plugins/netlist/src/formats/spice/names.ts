// Names as SPICE can hold them.

import type { TransistorType } from '../../kinds/netlist.ts';

export const GROUND = '0';

/** What no dialect takes for a separator, an expression or the start of a comment. */
const UNSAFE = /[^\w$#!.<>[\]/+-]|^[$#/+-]|(?<=\/)\/|(?<=-)-/gu;

/** Text as one word that can only be a name, and never node 0. */
export function safeName(text: string): string {
  return text === '' || text === GROUND ? `_${text}` : text.replaceAll(UNSAFE, '_');
}

/** Equal for names that SPICE cannot tell apart. */
export function folded(name: string): string {
  return name.toLowerCase();
}

/** The type that a model's name spells out. */
export function typeSpeltBy(model: string): TransistorType | undefined {
  return /([np])(?:fet|mos)/.exec(folded(model))?.[1] as TransistorType | undefined;
}

/** Gives out names that differ in more than their case. */
export class NameTable {
  readonly #taken = new Set<string>();
  readonly #repeats = new Map<string, number>();
  #numbered = 0;

  /** The name, if it is free. */
  claim(name: string): string | undefined {
    if (this.#taken.has(folded(name))) return undefined;
    this.#taken.add(folded(name));
    return name;
  }

  /** The first free one of `A$2`, `A$3` and so on. */
  repeat(name: string): string {
    let count = this.#repeats.get(name) ?? 2;
    while (!this.claim(`${name}$${count}`)) count++;
    this.#repeats.set(name, count + 1);
    return `${name}$${count}`;
  }

  /** The first free one of `n1`, `n2` and so on. Give these out last, since they are not recorded. */
  numbered(): string {
    do this.#numbered++;
    while (this.#taken.has(`n${this.#numbered}`));
    return `n${this.#numbered}`;
  }
}
