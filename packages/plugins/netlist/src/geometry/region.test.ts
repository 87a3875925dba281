import { times } from '@stripline/core/sdk';
import {
  combine,
  Edges,
  merge,
  Polygons,
  ringArea,
  segmentsMeet,
  windingNumber,
} from '@stripline/plugin-layout/geometry';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SEEDED } from '../netlist.fixture.ts';
import { decompose } from './decompose.ts';
import { xAt } from './line.ts';
import { Region } from './region.ts';

// On so small a grid, shapes often meet at a corner or along an edge.
const coordinate = fc.integer({ min: 0, max: 14 });
const box = fc
  .tuple(coordinate, coordinate, fc.integer({ min: 1, max: 6 }), fc.integer({ min: 1, max: 6 }))
  .map(([x, y, width, height]) => [x, y, x + width, y, x + width, y + height, x, y + height]);
const triangle = fc.array(coordinate, { minLength: 6, maxLength: 6 });
const layerOf = (shape) =>
  fc.array(shape, { maxLength: 9 }).map((rings) => merge(Polygons.of(rings.map((ring) => [ring]))));
const layer = fc.oneof(layerOf(box), layerOf(fc.oneof(box, triangle)));

function edgesOf(rings) {
  const { x0, y0, x1, y1, count } = Edges.of(Polygons.of([rings]));
  return times(count, (edge) => [x0[edge], y0[edge], x1[edge], y1[edge]]);
}

const holds = (rings, x, y) =>
  edgesOf(rings).some((edge) => segmentsMeet(...edge, x, y, x, y)) ||
  rings.reduce((sum, ring) => sum + windingNumber(ring, x, y), 0) !== 0;

const meet = (a, b) =>
  holds(a, b[0][0], b[0][1]) ||
  holds(b, a[0][0], a[0][1]) ||
  edgesOf(a).some((edge) => edgesOf(b).some((other) => segmentsMeet(...edge, ...other)));

test('the pieces of a polygon have its area, and are few', () => {
  const property = fc.property(layer, (polygons) => {
    for (const [index, rings] of [...polygons].entries()) {
      const areas = [];
      decompose(polygons, index, (left, right, bottom, top) => {
        const middle = (bottom + top) / 2;
        areas.push((xAt(right, middle) - xAt(left, middle)) * (top - bottom));
      });
      const sum = (values) => values.reduce((a, b) => a + b, 0);
      expect(sum(areas)).toBeCloseTo(sum(rings.map(ringArea)));
      expect(Math.min(...areas)).toBeGreaterThan(0);
      expect(areas.length).toBeLessThan(2 * edgesOf(rings).length);
    }
  });
  fc.assert(property, SEEDED);
});

test('contacts are those that testing every pair of edges finds', () => {
  const property = fc.property(layer, layer, (first, second) => {
    const found = new Set();
    new Region(first).eachContact(new Region(second), (a, b) => found.add(`${a} ${b}`));
    const expected = [...first].flatMap((own, a) =>
      [...second].flatMap((other, b) => (meet(own, other) ? `${a} ${b}` : [])),
    );
    expect(found).toEqual(new Set(expected));
  });
  fc.assert(property, SEEDED);
});

test('a point is in a polygon if it is inside it or on its edge', () => {
  const property = fc.property(layer, coordinate, coordinate, (polygons, x, y) => {
    const holders = [...polygons].flatMap((rings, index) => (holds(rings, x, y) ? index : []));
    expect(holders.length > 0 ? holders : [undefined]).toContain(
      new Region(polygons).polygonAt(x, y),
    );
  });
  fc.assert(property, SEEDED);
});

test('a border is what two layers lose from their perimeters when they are joined', () => {
  const perimeterOf = (polygons) => {
    const region = new Region(polygons);
    return times(polygons.count, (at) => region.perimeterOf(at)).reduce((a, b) => a + b, 0);
  };
  const property = fc.property(layerOf(box), layerOf(box), (first, drawn) => {
    const second = combine(drawn, 'not', first);
    let border = 0;
    new Region(first).eachBorder(new Region(second), (_a, _b, length) => (border += length));
    const joined = perimeterOf(combine(first, 'or', second));
    expect(2 * border).toBe(perimeterOf(first) + perimeterOf(second) - joined);
  });
  fc.assert(property, SEEDED);
});
