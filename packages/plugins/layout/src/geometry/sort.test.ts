import fc from 'fast-check';
import { expect, it } from 'vitest';
import { SEEDED } from '../layout.fixture.ts';
import { sortByKey } from './sort.ts';

it('sorts keys of any size stably', () => {
  const key = fc.oneof(
    fc.integer({ min: -9, max: 9 }),
    fc.integer({ min: -(2 ** 50), max: 2 ** 50 }),
  );
  fc.assert(
    fc.property(fc.array(key, { maxLength: 300, size: 'max' }), (keys) => {
      const due = [...keys.keys()].sort((a, b) => keys[a] - keys[b]);
      expect([...sortByKey(Float64Array.from(keys))]).toEqual(due);
    }),
    SEEDED,
  );
});
