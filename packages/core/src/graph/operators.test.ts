import fc from 'fast-check';
import { expect, test } from 'vitest';
import { OPERATORS } from './operators.ts';
import { spanning } from './range.ts';

function valueInRange(min, max) {
  const value = fc.oneof(fc.integer({ min, max }), fc.integer({ min: Math.max(min, -3), max: 3 }));
  return fc
    .tuple(value, value, value)
    .map((three) => ({ value: three[0], range: spanning(...three) }));
}

test.each(Object.keys(OPERATORS))('the inferred range of %s holds its every value', (name) => {
  const { evaluate, range } = OPERATORS[name];
  const any = valueInRange(-30_000, 30_000);
  const second = name.startsWith('shift') ? valueInRange(0, 15) : any;
  const property = fc.property(any, second, any, (a, b, c) => {
    const value = evaluate(a.value, b.value, c.value);
    const { min, max } = range(a.range, b.range, c.range);
    expect(value).toBeGreaterThanOrEqual(min);
    expect(value).toBeLessThanOrEqual(max);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});
