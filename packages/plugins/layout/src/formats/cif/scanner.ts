// CIF's tokens. Anything but a digit, a capital, `-`, `(`, `)` and `;` is a blank.

import type { Source } from '@stripline/core/sdk';
import type { NumberList } from '../../geometry/number-list.ts';
import { damaged, decodeName } from '../files.ts';

const codeOf = (character: string): number => character.charCodeAt(0);
const [ZERO, MINUS, OPEN, CLOSE, SEMICOLON, NEWLINE] = ['0', '-', '(', ')', ';', '\n'].map(codeOf);
const END_OF_FILE = -1;

/** Scaled by the largest ratio that makes sense, a longer number could not stay exact. */
const LARGEST_NUMBER = 2 ** 40;

const table = (pattern: RegExp): Uint8Array =>
  Uint8Array.from({ length: 256 }, (_, code) => Number(pattern.test(String.fromCharCode(code))));

const IS_BLANK = table(/[^\dA-Z();-]/);
/** Between numbers, capitals are blanks too. */
const IS_SEPARATOR = table(/[^\d();-]/);
const IS_DIGIT = table(/\d/);
const IS_LOWER_CASE = table(/[a-z]/);
const IS_IN_NAME = table(/\w/);
const IS_BEFORE_NAME = table(/[^\w();]/);

/** Up to a semicolon. One in quotes is text, if the quotes open a word and close on that line. */
const USER_TEXT = /^(?:(?<=\s)"(?:[^"\\\n]|\\.)*"|(?<=\s)'(?:[^'\\\n]|\\.)*'|[^;])*/;

const LONGEST_QUOTED = 4096;

export class Scanner {
  readonly source: Source;
  /** Where the current command starts. */
  commandAt = 0;
  readonly #bytes: Buffer;
  #at = 0;

  constructor(bytes: Buffer, source: Source) {
    this.source = source;
    this.#bytes = bytes;
  }

  /** Lines are counted only when a message needs one. */
  lineOf(offset: number): number {
    const before = this.#bytes.subarray(0, offset);
    const ending = this.#bytes.includes(NEWLINE) ? NEWLINE : codeOf('\r');
    let line = 1;
    for (let at = before.indexOf(ending); at >= 0; at = before.indexOf(ending, at + 1)) line++;
    return line;
  }

  fault(cause: string, at = this.commandAt): Error {
    const hint = 'Correct that command, or export the file again.';
    return damaged(this.source, `line ${this.lineOf(at)}`, cause, hint);
  }

  /** The first character of the next command, or nothing at the end of the file. */
  nextCommand(): string | undefined {
    let code = this.#skip(IS_BLANK);
    for (; code === SEMICOLON; code = this.#skip(IS_BLANK)) this.#at++;
    this.commandAt = this.#at++;
    return code === END_OF_FILE ? undefined : String.fromCharCode(code);
  }

  /** The next character that is no blank, or nothing at the end of the command. */
  letter(): string | undefined {
    if (this.#skip(IS_BLANK) === SEMICOLON) return undefined;
    if (this.#at >= this.#bytes.length) throw this.#cutOff();
    return String.fromCharCode(this.#bytes[this.#at++]);
  }

  integer(): number {
    const isNegative = this.#skip(IS_SEPARATOR) === MINUS;
    const bytes = this.#bytes;
    const start = this.#at + Number(isNegative);
    let [value, at] = [0, start];
    for (; at < bytes.length && IS_DIGIT[bytes[at]]; at++) value = 10 * value + bytes[at] - ZERO;
    if (at === start) throw at < bytes.length ? this.fault('a number is missing') : this.#cutOff();
    if (value > LARGEST_NUMBER) throw this.fault('a number is too large');
    this.#at = at;
    return isNegative ? 0 - value : value;
  }

  /** Reads numbers to the end of the command. */
  integers(into: NumberList): void {
    into.length = 0;
    while (this.#skip(IS_SEPARATOR) !== SEMICOLON) into.push(this.integer());
  }

  layerName(): string {
    this.#skip(IS_LOWER_CASE);
    this.#skip(IS_BEFORE_NAME);
    const start = this.#at;
    while (IS_IN_NAME[this.#bytes[this.#at]]) this.#at++;
    if (this.#at === start) throw this.fault('a layer has no name');
    return this.#bytes.toString('latin1', start, this.#at);
  }

  endCommand(): void {
    const extra = this.letter();
    if (extra !== undefined) throw this.fault(`"${extra}" stands where ";" should`);
  }

  /** The whole of a command that starts with a digit. */
  userText(): string {
    const bytes = this.#bytes;
    const semicolon = bytes.indexOf(SEMICOLON, this.commandAt);
    if (semicolon < 0) throw this.#cutOff();
    const isQuoted = /["']/.test(bytes.toString('latin1', this.commandAt, semicolon));
    this.#at = isQuoted ? Math.max(semicolon, this.#endOfQuotedText()) : semicolon;
    return decodeName(bytes.subarray(this.commandAt, this.#at)).trim();
  }

  #endOfQuotedText(): number {
    const ahead = this.#bytes.toString('latin1', this.commandAt, this.commandAt + LONGEST_QUOTED);
    return this.commandAt + (USER_TEXT.exec(ahead)?.[0].length ?? 0);
  }

  #cutOff(): Error {
    return this.fault('the file ends inside a command');
  }

  /** Passes comments and the characters in `skipped`, and returns the one that follows. */
  #skip(skipped: Uint8Array): number {
    const bytes = this.#bytes;
    for (let at = this.#at; at < bytes.length; at++) {
      const code = bytes[at];
      if (skipped[code]) continue;
      if (code === OPEN) at = this.#endOfComment(at);
      else {
        this.#at = at;
        return code;
      }
    }
    this.#at = bytes.length;
    return END_OF_FILE;
  }

  #endOfComment(start: number): number {
    for (let at = start, depth = 0; at < this.#bytes.length; at++) {
      if (this.#bytes[at] === OPEN) depth++;
      else if (this.#bytes[at] === CLOSE && --depth === 0) return at;
    }
    throw this.fault('a comment is never closed', start);
  }
}
