// The single words of a program or mask.

import { mistake, quoted, type TextLine } from '@stripline/core/sdk';
import type { Operand } from '../chain/passes.ts';
import { MINUS_INFINITY, WHITE } from '../chain/pixel.ts';

export const COMMENT_MARK = '#';

const INTEGER = /^-?\d+$/;

export function parseInteger(word: string, line: TextLine): number {
  if (INTEGER.test(word) && Number.isSafeInteger(Number(word))) return Number(word) || 0;
  throw mistake(line, `${quoted(word)} is not a whole number`, 'Write one such as 12 or -3.');
}

export function parsePixel(word: string, line: TextLine): number {
  if (word === '-inf') return MINUS_INFINITY;
  if (INTEGER.test(word) && Math.abs(Number(word)) <= WHITE) return parseInteger(word, line);
  const hint = 'Write a whole number from -255 to 255, or -inf, with spaces around it.';
  throw mistake(line, `${quoted(word)} is not a pixel value`, hint);
}

export function parseMemory(word: string, line: TextLine): number {
  if (/^m[0-7]$/.test(word)) return Number(word[1]);
  throw mistake(line, `${quoted(word)} is not a memory`, 'The memories are m0 to m7.');
}

export function parseOperand(word: string, line: TextLine): Operand {
  return /^m/i.test(word)
    ? { memory: parseMemory(word, line) }
    : { constant: parsePixel(word, line) };
}

export function parseName(word: string, line: TextLine): string {
  if (/^[A-Za-z_]\w*$/.test(word)) return word;
  const hint = 'Use letters, digits and _, and do not start with a digit.';
  throw mistake(line, `${quoted(word)} is not a name`, hint);
}

/** The words after a line's first, of which there must be as many as in `form`. */
export function argumentsOf(line: TextLine, form: string): string[] {
  if (line.words.length === form.split(' ').length) return line.words.slice(1);
  throw mistake(line, `${quoted(line.text)} has the wrong number of words`, `Write "${form}".`);
}
