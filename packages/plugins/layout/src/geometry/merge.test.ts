import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { combine, merge, Polygons, ringArea, side, windingNumber } from '../geometry.ts';
import { covers, ringsToPolygons, SEEDED } from '../layout.fixture.ts';

const SIDE = 12;
const place = fc.integer({ min: 0, max: SIDE });
const stairs = fc
  .array(fc.tuple(place, place), { minLength: 2, maxLength: 5 })
  .map((points) => points.flatMap(([x, y], at) => [x, y, points[(at + 1) % points.length][0], y]));
const scribble = (scale) =>
  fc
    .array(fc.tuple(place, place), { minLength: 3, maxLength: 7 })
    .map((points) => points.flat().map((value) => value * scale));
const layerOf = (ring) =>
  fc.array(ring, { maxLength: 8 }).map((rings) => ringsToPolygons(...rings));

function* probes(scale) {
  for (let x = 0; x < SIDE; x++) {
    for (let y = 0; y < SIDE; y++) yield [(x + 0.3137) * scale, (y + 0.6711) * scale];
  }
}

function edgesOf(ring) {
  const points = Array.from({ length: ring.length / 2 }, (_, at) => [
    ring[2 * at],
    ring[2 * at + 1],
  ]);
  return points.map((point, at) => [...point, ...points[(at + 1) % points.length]]);
}

function findInvalidity(merged) {
  const straddles = (a, b) => side(...a, b[0], b[1]) * side(...a, b[2], b[3]) < 0;
  const edges = [...merged].flat().flatMap(edgesOf);
  if (edges.some((a) => edges.some((b) => straddles(a, b) && straddles(b, a)))) return 'a crossing';
  for (const [outline, ...holes] of merged) {
    if (ringArea(outline) <= 0 || holes.some((hole) => ringArea(hole) >= 0)) {
      return 'a reversed ring';
    }
    for (const ring of [outline, ...holes]) {
      const tails = new Set(edgesOf(ring).map(([x, y]) => `${x} ${y}`));
      if (2 * tails.size < ring.length) return 'a ring that touches itself';
    }
    const isInside = ([x0, y0, x1, y1]) =>
      windingNumber(outline, (x0 + x1) / 2, (y0 + y1) / 2) === 1;
    if (!holes.every((hole) => edgesOf(hole).some(isInside))) return 'a stray hole';
  }
  return undefined;
}

describe('merge', () => {
  it.each([
    ['rectilinear', stairs, 1],
    [
      'slanted',
      fc.oneof(
        scribble(100_000),
        stairs.map((ring) => ring.map((each) => each * 100_000)),
      ),
      100_000,
    ],
  ])('covers what %s rings cover, each by the non-zero rule', (_, ring, scale) => {
    fc.assert(
      fc.property(layerOf(ring), (layer) => {
        const merged = merge(layer);
        const wrong = [...probes(scale)].filter(
          ([x, y]) => covers(merged, x, y) !== covers(layer, x, y),
        );
        expect(wrong).toEqual([]);
        expect(findInvalidity(merged)).toBeUndefined();
      }),
      SEEDED,
    );
  });

  it('stays valid, and settles, where crossings are closer than the grid', () => {
    fc.assert(
      fc.property(layerOf(scribble(1)), (layer) => {
        const merged = merge(layer);
        expect(findInvalidity(merged)).toBeUndefined();
        const again = merge(Polygons.of(merged));
        expect([again.count, again.holeCount, again.area()]).toEqual([
          merged.count,
          merged.holeCount,
          merged.area(),
        ]);
      }),
      { ...SEEDED, numRuns: 300 },
    );
  });

  it('keeps apart pieces that meet at a corner, and joins those that share an edge', () => {
    const count = (...boxes) => merge(Polygons.ofBoxes(boxes)).count;
    expect(count([0, 0, 1, 1], [1, 1, 2, 2])).toBe(2);
    expect(count([0, 1, 1, 2], [1, 0, 2, 1])).toBe(2);
    expect(count([0, 0, 1, 2], [1, 1, 2, 3])).toBe(1);
  });

  it('gives each hole to the nearest outline round it', () => {
    const frame = (half) => [half, half - 1].map((r) => [-r, -r, r, -r, r, r, -r, r]);
    const areas = Array.from(merge(Polygons.of([frame(3), frame(9), frame(6)])), (rings) =>
      rings.map(ringArea),
    );
    expect(areas).toEqual([
      [324, -256],
      [144, -100],
      [36, -16],
    ]);
  });

  it('lets no stray hole cut into another polygon', () => {
    const square = (x) => [x, 0, x + 2, 0, x + 2, 2, x, 2];
    expect(merge(Polygons.of([[square(0), square(5)], [square(5)]])).area()).toBe(8);
  });
});

it.each([
  ['and', (a, b) => a && b],
  ['or', (a, b) => a || b],
  ['xor', (a, b) => a !== b],
  ['not', (a, b) => a && !b],
])('combines by %s', (operator, truth) => {
  fc.assert(
    fc.property(layerOf(stairs), layerOf(stairs), (a, b) => {
      const due = [...probes(1)].filter(([x, y]) => truth(covers(a, x, y), covers(b, x, y)));
      const result = combine(a, operator, b);
      expect(result.area()).toBe(due.length);
      expect(due.every(([x, y]) => covers(result, x, y))).toBe(true);
    }),
    { ...SEEDED, numRuns: 40 },
  );
});
