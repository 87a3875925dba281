// SPICE text as statements: continuations joined, comments gone, and parameters set apart.

import { mistake, quoted, splitLines, type TextFile } from '@stripline/core/sdk';
import { folded } from './names.ts';

/** `$` starts a comment only as a word, or as one of CDL's annotations. `$1` is a net's name. */
const TRAILING_COMMENT = /;.*|(?:^|\s)(?:\$(?![\dI]\d*\b)|\/\/).*/s;
/** A comma between digits stays, so that a decimal comma is refused and not misread. */
const SEPARATORS = /(?:\s|,(?<!=\d+,)|,(?!\d))+/;
const NUMBER = /^([-+]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[-+]?\d+)?)(meg|mil|[tgkmuµμnpfa]?)[a-z]*$/;
const SCALES = new Map(
  Object.entries({ t: 1e12, g: 1e9, meg: 1e6, k: 1e3, m: 1e-3, mil: 25.4e-6 }).concat(
    Object.entries({ u: 1e-6, µ: 1e-6, μ: 1e-6, n: 1e-9, p: 1e-12, f: 1e-15, a: 1e-18 }),
  ),
);

/** NaN for anything but a number with an optional suffix and unit, such as `2.5um`. */
export function parseValue(word: string): number {
  const [, digits, suffix] = NUMBER.exec(folded(word).replaceAll(/^['{]|['}]$/g, '')) ?? [];
  return Number(digits) * (SCALES.get(suffix) ?? 1);
}

export class Statement {
  readonly file: string;
  /** Of its first line. */
  readonly number: number;
  /** Those before the first parameter. */
  readonly words: readonly string[];
  readonly #parameters: readonly string[];

  constructor(file: string, number: number, text: string) {
    this.file = file;
    this.number = number;
    const spaced = text.trim().split(SEPARATORS).filter(Boolean).join(' ');
    const words = spaced.replaceAll(/ ?= ?/g, '=').split(' ');
    const end = words.findIndex((word, at) => at > 0 && /=|^params?:$/i.test(word));
    this.words = end < 0 ? words : words.slice(0, end);
    this.#parameters = end < 0 ? [] : words.slice(end);
  }

  /** Refuses a stray word, such as the unit in `W=1 u`, which would otherwise change a size unseen. */
  expectOnlyParameters(): void {
    const stray = this.#parameters.find((word) => /^[\d.]|^[a-zµμ]m?$/i.test(word));
    if (stray === undefined) return;
    throw mistake(this, `${quoted(stray)} is not a parameter`, 'Write each as one word: W=1.5u.');
  }

  /** The text of a parameter, whose name is given in lower case. */
  parameter(name: string): string | undefined {
    const given = this.#parameters.findLast(
      (word) => word[name.length] === '=' && folded(word).startsWith(name),
    );
    return given?.slice(name.length + 1);
  }

  /** A parameter that must be a positive number, if it is there at all. */
  positive(name: string): number | undefined {
    const text = this.parameter(name);
    if (text === undefined) return undefined;
    const value = parseValue(text);
    if (value > 0 && value < Infinity) return value;
    const hint = 'Write one such as 2 or 0.65u. Expressions and .param are not evaluated.';
    throw mistake(this, `${name.toUpperCase()}=${quoted(text)} is not a number above 0`, hint);
  }
}

export function* statementsOf({ name, text }: TextFile): Generator<Statement> {
  let pending: { number: number; text: string } | undefined;
  for (const [index, whole] of splitLines(text).entries()) {
    const content = whole.replace(TRAILING_COMMENT, '').trim();
    if (content === '' || content.startsWith('*')) continue;
    if (!content.startsWith('+')) {
      if (pending) yield new Statement(name, pending.number, pending.text);
      pending = { number: index + 1, text: content };
    } else if (pending) pending.text += ` ${content.slice(1)}`;
    else {
      const hint = 'Remove the "+", or restore the line before it.';
      throw mistake({ file: name, number: index + 1 }, 'there is no line to continue', hint);
    }
  }
  if (pending) yield new Statement(name, pending.number, pending.text);
}
