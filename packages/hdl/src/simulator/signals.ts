// Signals of any width. A signal is a list of bits, so slicing and joining cost nothing until its
// bits are gathered into words for some arithmetic.

import { chunksOf, times } from '@stripline/core/sdk';
import type { Word, WordBuilder } from './words.ts';

/** A constant, or one bit of a word whose bits from `width` up are zero. */
export type Bit = 0 | 1 | { readonly word: Word; readonly index: number; readonly width: number };

/** Least significant bit first. */
export type Signal = readonly Bit[];

/** Neighbouring bits of one word, or one of its bits repeated. */
interface Run {
  readonly first: Exclude<Bit, number>;
  readonly position: number;
  readonly length: number;
  readonly repeats: boolean;
}

function maskOf(bits: number): number {
  return 2 ** bits - 1;
}

function runAt(signal: Signal, position: number, first: Run['first']): Run {
  const lengthWithStep = (step: number): number => {
    const breaksRun = (bit: Bit, at: number): boolean =>
      typeof bit === 'number' || bit.word !== first.word || bit.index !== first.index + at * step;
    const end = signal.slice(position).findIndex(breaksRun);
    return end < 0 ? signal.length - position : end;
  };
  const [rising, repeated] = [lengthWithStep(1), lengthWithStep(0)];
  return { first, position, length: Math.max(rising, repeated), repeats: repeated > rising };
}

export function resize(signal: Signal, width: number, signed = false): Signal {
  const fill = signed ? (signal.at(-1) ?? 0) : 0;
  return times(width, (index) => signal[index] ?? fill);
}

/** The bits of words that hold `width` bits in all. Unless `clean`, the rest may be anything. */
export function signalOf(words: readonly Word[], width: number, clean = true): Signal {
  return times(width, (bit) => ({
    word: words[bit >> 5],
    index: bit & 31,
    width: clean ? Math.min(32, width - (bit & ~31)) : 32,
  }));
}

/** Arithmetic on signals. Operands have one width, and results wrap to it. */
export class Signals {
  readonly words: WordBuilder;

  constructor(words: WordBuilder) {
    this.words = words;
  }

  /** A signal as words, with no stray bits. */
  gather(signal: Signal): Word[] {
    return chunksOf(signal, 32).map((chunk) => this.word(chunk));
  }

  /** A signal of at most 32 bits. */
  word(signal: Signal): Word {
    const parts: Word[] = [];
    let ones = 0;
    for (let position = 0; position < signal.length;) {
      const bit = signal[position];
      if (typeof bit === 'number') {
        ones |= bit << position++;
        continue;
      }
      const run = runAt(signal, position, bit);
      parts.push(this.#place(run));
      position += run.length;
    }
    if (ones !== 0 || parts.length === 0) parts.push(this.words.constant(ones));
    return this.fold('or', parts);
  }

  fold(operator: string, words: readonly Word[]): Word {
    return words.reduce((a, b) => this.words.apply(operator, a, b));
  }

  /** A word that is zero only if the whole signal is. */
  any(signal: Signal): Word {
    return this.fold('or', this.gather(signal));
  }

  bitwise(operator: string, a: Signal, b: Signal): Signal {
    const others = this.gather(b);
    const words = this.gather(a).map((word, at) => this.words.apply(operator, word, others[at]));
    return signalOf(words, a.length);
  }

  invert(signal: Signal): Signal {
    return this.bitwise(
      'xor',
      signal,
      signal.map(() => 1),
    );
  }

  choose(condition: Word, yes: Signal, no: Signal): Signal {
    const others = this.gather(no);
    const words = this.gather(yes).map((word, at) =>
      this.words.choose(condition, word, others[at]),
    );
    return signalOf(words, yes.length);
  }

  sum(operator: 'add' | 'sub', a: Signal, b: Signal): Signal {
    return signalOf(this.#ripple(operator, this.gather(a), this.gather(b)), a.length, false);
  }

  multiply(a: Signal, b: Signal): Signal {
    const { words } = this;
    const [left, right] = [this.gather(a), this.gather(b)];
    const rows = right.flatMap((factor, shift) => {
      const row = (offset: number, product: (word: Word) => Word): Word[] =>
        left.map((_, at) => (at < offset ? words.constant(0) : product(left[at - offset])));
      const low = row(shift, (word) => words.apply('mul', word, factor));
      if (shift + 1 === left.length) return [low];
      return [low, row(shift + 1, (word) => words.multiplyHigh(word, factor))];
    });
    return signalOf(
      rows.reduce((x, y) => this.#ripple('add', x, y)),
      a.length,
      false,
    );
  }

  equals(a: Signal, b: Signal): Word {
    const others = this.gather(b);
    return this.fold(
      'and',
      this.gather(a).map((word, at) => this.words.apply('eq', word, others[at])),
    );
  }

  lessThan(a: Signal, b: Signal, signed: boolean): Word {
    const width = 32 * Math.ceil(a.length / 32);
    const [left, right] = [a, b].map((signal) => this.gather(resize(signal, width, signed)));
    const less = (at: number): Word =>
      this.words.apply(signed && at === left.length - 1 ? 'lt_s' : 'lt_u', left[at], right[at]);
    let result = less(0);
    for (let at = 1; at < left.length; at++) {
      result = this.words.choose(this.words.apply('eq', left[at], right[at]), result, less(at));
    }
    return result;
  }

  /** Shifts by an unsigned distance. A right shift that is `arithmetic` repeats the top bit. */
  shift(direction: 'left' | 'right', value: Signal, distance: Signal, arithmetic = false): Signal {
    if (value.length <= 32 && distance.length <= 5) {
      const name = direction === 'left' ? 'shl' : arithmetic ? 'shr_s' : 'shr_u';
      const word = this.word(resize(value, 32, arithmetic));
      return signalOf([this.words.apply(name, word, this.word(distance))], value.length, false);
    }
    const fill = arithmetic ? value[value.length - 1] : 0;
    return distance.reduce((partial: Signal, bit, index) => {
      const step = (direction === 'left' ? -1 : 1) * 2 ** index;
      const moved = partial.map((_, at) => partial[at + step] ?? fill);
      return bit === 0 ? partial : this.choose(this.word([bit]), moved, partial);
    }, value);
  }

  #ripple(operator: 'add' | 'sub', a: readonly Word[], b: readonly Word[]): Word[] {
    const { words } = this;
    const wrapped = (before: Word, after: Word): Word =>
      operator === 'add' ? words.apply('lt_u', after, before) : words.apply('lt_u', before, after);
    let carry: Word | undefined;
    return a.map((word, at) => {
      const partial = words.apply(operator, word, b[at]);
      const total = carry ? words.apply(operator, partial, carry) : partial;
      const first = wrapped(word, partial);
      carry = carry ? words.apply('or', first, wrapped(partial, total)) : first;
      return total;
    });
  }

  #place({ first, position, length, repeats }: Run): Word {
    const { words } = this;
    const taken = repeats ? 1 : length;
    let word = first.index > 0 ? words.apply('shr_u', first.word, first.index) : first.word;
    if (first.index + taken < first.width) word = words.apply('and', word, maskOf(taken));
    if (repeats) word = words.apply('mul', word, maskOf(length));
    return position > 0 ? words.apply('shl', word, position) : word;
  }
}
