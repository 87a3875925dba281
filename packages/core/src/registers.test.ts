import { expect, test } from 'vitest';
import { controlWords } from './registers.ts';

const TABLE = { registers: { width: 0, offset: 1, start: 2 } };

test('words come in the order of their values, less those that are not given', () => {
  const values = { offset: -1, width: undefined, start: 1 };
  expect(controlWords(TABLE, values)).toEqual([0x0001_ffff, 0x0002_0001]);
});

test('a misspelt register is refused', () => {
  expect(() => controlWords(TABLE, { widht: 7 })).toThrow('no register "widht"');
});
