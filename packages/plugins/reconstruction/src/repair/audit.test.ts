import { expect, it } from 'vitest';
import { Vias } from '../scene/via.ts';
import { audit, restoreOffenders } from './audit.ts';

it('the audit finds each kind of fault, and restores the polygons that have one', () => {
  const box = (x, width = 10) => [[x, 0, x + width, 0, x + width, 10, x, 10]];
  const before = [0, 20, 40, 60, 80, 100].map((x) => box(x));
  const bowTie = [[40, 0, 50, 10, 50, 0, 40, 10]];
  const reversed = [[60, 0, 60, 10, 70, 10, 70, 0]];
  const after = [box(0, 20), box(20), bowTie, reversed, box(80, 5), box(100, 11)];
  const vias = new Vias([[[86, 2, 88, 2, 88, 4, 86, 4]]]);
  const findings = audit(before, after, vias, 10);
  expect(findings).toEqual({
    shorts: [[0, 1]],
    opens: [[2]],
    selfIntersections: [[3]],
    viasLost: [[4]],
  });
  expect(Object.values(restoreOffenders(before, after, vias, 10)).flat()).toEqual([]);
  expect(after).toEqual([...before.slice(0, 5), box(100, 11)]);
});
