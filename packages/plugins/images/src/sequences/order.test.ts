import { expect, test } from 'vitest';
import { compareNaturally } from './order.ts';

test('names sort by their numbers, and otherwise by code', () => {
  const sorted = [
    'Z',
    'a',
    'a02',
    'a2',
    'a10',
    'a10b9',
    'a10b10',
    'a99999999999999999998',
    'a99999999999999999999',
    'z',
    'ä',
  ];
  expect(sorted.toReversed().toSorted(compareNaturally)).toEqual(sorted);
});
