import { expect, test } from 'vitest';
import { times } from '../../collections.ts';
import { imageOf } from '../../graph/graph.fixture.ts';
import { build, decomposeExtreme, interpret } from '../index.ts';
import { byColumns } from './columns.ts';
import { byFactors, factorise } from './convex.ts';
import { over } from './lines.ts';

const image = imageOf(
  times(6, (y) => times(7, (x) => 1 + ((x * 73 + y * 151 + x * y * 29) % 255))),
);
const source = build.input(0, 0, image, { min: 0, max: 255 });
const rule = { reducer: 'max', border: 'skip', outside: 0 };

function pixelsOf(node) {
  const graph = { inputs: [image], outputs: [{ planes: [node], type: 'u8' }], reductions: [] };
  return interpret(graph, { images: [image], scalars: new Map() }).images[0].data.join();
}

function element(radius, holds) {
  const side = 2 * radius + 1;
  return times(side * side, (at) => ({
    dx: (at % side) - radius,
    dy: Math.floor(at / side) - radius,
  })).filter(({ dx, dy }) => holds(dx, dy));
}

/** Every set within 7x7 that bounds on x, y, x + y and x - y cut out, up to a shift. */
function convexShapes() {
  const shapes = new Map();
  for (let code = 0; code < 7 ** 6; code++) {
    const [right, bottom, ...cuts] = times(6, (digit) => Math.floor(code / 7 ** digit) % 7);
    const holds = (x, y) =>
      x <= right &&
      y <= bottom &&
      [x + y, right - x + y, x + bottom - y, right + bottom - x - y].every(
        (distance, corner) => distance >= cuts[corner],
      );
    const members =
      Math.max(...cuts) > Math.min(right, bottom)
        ? []
        : element(3, (dx, dy) => holds(dx + 3, dy + 3));
    const key = members.map(({ dx, dy }) => [dx - members[0].dx, dy - members[0].dy]).join(' ');
    if (key) shapes.set(key, members);
  }
  return [...shapes.values()];
}

test('every 8-convex shape in 7x7 gives the pixels of the definition, by factors and by columns', () => {
  const shapes = convexShapes();
  const wrong = shapes.filter((shape) => {
    const expected = pixelsOf(over(source, rule, shape));
    const columns = byColumns(source, 'max', shape, (from, part) => over(from, rule, part));
    return [byFactors(source, rule, shape), columns].some(
      (node) => !node || pixelsOf(node) !== expected,
    );
  });
  expect(shapes).toHaveLength(3616);
  expect(wrong).toEqual([]);
});

test('a diamond of radius 3 has five factors, and a disk has none', () => {
  const { factors } = factorise(element(3, (x, y) => Math.abs(x) + Math.abs(y) <= 3));
  expect(factors.map(({ length }) => length)).toEqual([2, 2, 2, 2, 5]);
  expect(factorise(element(3, (x, y) => x * x + y * y <= 9))).toBeUndefined();
});

test.each([
  ['columns, then rows', element(2, () => true)],
  ['a running maximum down columns, then rows', element(40, () => true)],
  ['8-convex factors', element(20, (x, y) => Math.abs(x) + Math.abs(y) <= 20)],
  ['column runs', element(15, (x, y) => x * x + y * y <= 225)],
  ['direct taps', element(1, (x, y) => x === y)],
])('%s is chosen where it is cheapest', (method, offsets) => {
  const costs = { pass: 2, frame: 1, runningColumn: 12 };
  expect(decomposeExtreme(over(source, rule, offsets), costs).method).toBe(method);
});
