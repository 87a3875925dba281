import { expect, it } from 'vitest';
import { cover } from './cover.ts';

it('covers pairs with a shared cut, and gives back what a later cut makes needless', () => {
  const need = (from, to, width) => [{ from, to, width }, undefined];
  const pairs = [
    need(0, 50, 10),
    need(0, 50, 10),
    need(0, 50, 10),
    need(0, 50, 10),
    need(20, 30, 90),
  ];
  expect(cover(pairs, [1, 1])).toEqual([{ axis: 0, at: 20, width: 90 }]);
});
