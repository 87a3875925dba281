import { damagedFile, truncatedFile } from '@stripline/core/sdk';
import type { InputFile } from '../input-file.ts';

const [HASH, ZERO, NINE, LINE_FEED, RETURN] = Buffer.from('#09\n\r');
const WINDOW_BYTES = 1 << 16;
const END = -1;

const isSpace = (byte: number): boolean => byte === 0x20 || (byte >= 0x09 && byte <= 0x0d);
const isDigit = (byte: number): boolean => byte >= ZERO && byte <= NINE;

/** Reads the numbers of a header or of a plain file, of any length, a window at a time. */
export class Scanner {
  position: number;
  readonly #file: InputFile;
  #window: Buffer = Buffer.alloc(0);
  #windowStart = 0;

  constructor(file: InputFile, position: number) {
    this.#file = file;
    this.position = position;
  }

  number(mostDigits = Infinity): number {
    if (!this.hasMore()) throw truncatedFile(this.#file.source);
    if (!isDigit(this.#peek())) throw this.#unexpected('a digit');
    let value = 0;
    for (let digits = 0; digits < mostDigits && isDigit(this.#peek()); digits++) {
      value = 10 * value + this.#peek() - ZERO;
      this.position++;
    }
    return value;
  }

  /** Skips white space and comments, and says whether anything follows them. */
  hasMore(): boolean {
    for (; ; this.position++) {
      this.#skipComment();
      if (!isSpace(this.#peek())) return this.#peek() !== END;
    }
  }

  /** Passes the one byte of white space that comes before binary samples. */
  endHeader(): void {
    this.#skipComment();
    if (this.#peek() === END) throw truncatedFile(this.#file.source);
    if (!isSpace(this.#peek())) throw this.#unexpected('white space');
    this.position++;
  }

  #skipComment(): void {
    if (this.#peek() !== HASH) return;
    while (![LINE_FEED, RETURN, END].includes(this.#peek())) this.position++;
  }

  #unexpected(wanted: string): Error {
    return damagedFile(this.#file.source, `byte ${this.position} is not ${wanted}`);
  }

  #peek(): number {
    if (this.position - this.#windowStart >= this.#window.length) {
      const left = this.#file.source.size - this.position;
      if (left <= 0) return END;
      this.#window = this.#file.bytes(this.position, Math.min(left, WINDOW_BYTES));
      this.#windowStart = this.position;
    }
    return this.#window[this.position - this.#windowStart];
  }
}
