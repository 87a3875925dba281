import { expect, test } from 'vitest';
import { LastCall } from './last-call.ts';

test.each([
  [{ size: 3, border: 'zero' }, 'kept'],
  [{ size: 3, signal: {}, border: 'zero' }, 'kept'],
  [{ size: 5, border: 'zero' }, undefined],
  [{ size: 3 }, undefined],
  [{ size: 3, other: 'zero' }, undefined],
  [{ size: 3, border: 'zero', other: undefined }, undefined],
])('%j recalls %s', (values, expected) => {
  const last = new LastCall();
  last.keep({ size: 3, border: 'zero' }, 'kept');
  expect(last.recall(values, new Set(['signal']))).toBe(expected);
});

test('values that could change in place are never recalled', () => {
  const [last, values] = [new LastCall(), { weights: [1, 2] }];
  last.keep(values, 'kept');
  expect(last.recall(values)).toBeUndefined();
});
