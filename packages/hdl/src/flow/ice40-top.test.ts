import { expect, test } from 'vitest';
import { findPllSettings } from './ice40-top.ts';

test('the PLL dividers are those that icepll gives', () => {
  expect(findPllSettings(12, 24)).toEqual({ DIVR: 0, DIVF: 63, DIVQ: 5, FILTER_RANGE: 1 });
  expect(findPllSettings(12, 48)).toEqual({ DIVR: 0, DIVF: 63, DIVQ: 4, FILTER_RANGE: 1 });
});

test('a clock that the PLL cannot make is refused', () => {
  expect(() => findPllSettings(12, 25)).toThrow('cannot make exactly 25 MHz');
});
