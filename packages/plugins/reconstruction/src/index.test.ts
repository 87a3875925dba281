import { Random, TestBench } from '@stripline/authoring';
import layoutPlugin, { flatLayout } from '@stripline/plugin-layout';
import { combine, merge, Polygons } from '@stripline/plugin-layout/geometry';
import { afterAll, describe, expect, it } from 'vitest';
import plugin from './index.ts';
import { brokenGuarantees, crackedPlate, deviation, edgesOf } from './reconstruction.fixture.ts';

const bench = await TestBench.open(layoutPlugin, plugin);
afterAll(() => bench.close());

const NO_VIAS = Polygons.of([]);
const layoutOf = (layers, dbu = 1) =>
  flatLayout(dbu, 'top', { polygons: new Map(Object.entries(layers)) });

/** The unit is 1 µm, so parameters are in database units. */
async function reconstruct(layer, params, vias = NO_VIAS) {
  const viaParams = vias.count > 0 ? { viaLayers: 'V' } : {};
  const trial = {
    op: 'reconstruct',
    inputs: [layoutOf({ M: layer, V: vias })],
    params: { ...params, ...viaParams },
  };
  const { output, result } = await bench.run(trial);
  return { after: output.top.polygons.get('M'), result };
}

function roughen(ring, random) {
  return edgesOf(ring).flatMap(([x0, y0, x1, y1]) => {
    const count = Math.ceil(Math.hypot(x1 - x0, y1 - y0) / 16);
    return Array.from({ length: count }, (_, at) => [
      x0 + ((x1 - x0) * (at + 0.5)) / count,
      y0 + ((y1 - y0) * (at + 0.5)) / count,
    ])
      .flat()
      .map((value) => Math.round(value) + random.integer(-3, 3));
  });
}

const BENT_WIRE = [0, 0, 400, 0, 700, 300, 700, 600, 600, 600, 600, 340, 360, 100, 0, 100];

describe('on noisy shapes', () => {
  it.each([1, 2, 3])('finds the true corners (seed %i)', async (seed) => {
    const noisy = Polygons.of([[roughen(BENT_WIRE, new Random(seed))]]);
    const { after, result } = await reconstruct(noisy, { tolerance: 15 });
    expect(result).toMatchObject({ verticesOut: 8, offAngleEdges: 0 });
    expect(deviation(after.ring(0), BENT_WIRE)).toBeLessThan(5);
    expect(result.maxDeviation).toBeCloseTo(deviation(after.ring(0), noisy.ring(0)), 0);
    expect(result.energyAfter).toBeLessThan(result.energyBefore / 5);
  });

  it('leaves a clean shape as it is, by a tolerance of a quarter of its width', async () => {
    const clean = Polygons.of([[BENT_WIRE]]);
    const { after, result } = await reconstruct(clean, {});
    expect(combine(after, 'xor', clean).count).toBe(0);
    expect(result.tolerance).toBeCloseTo(22.4, 0);
  });

  it('makes a staircase of a slope that no one line follows', async () => {
    const { result } = await reconstruct(Polygons.of([[BENT_WIRE]]), { tolerance: 15, angles: 90 });
    expect(result.offAngleEdges).toBe(0);
    expect(result.verticesOut).toBeGreaterThan(20);
  });

  it('fattens outlines and shrinks holes', async () => {
    const frame = combine(
      Polygons.ofBoxes([[0, 0, 300, 300]]),
      'not',
      Polygons.ofBoxes([[100, 100, 200, 200]]),
    );
    const { after } = await reconstruct(frame, { tolerance: 10, fatten: 1 });
    expect(after.area()).toBe(314 ** 2 - 86 ** 2);
  });

  it('takes an image, and leaves no edge off angle', async () => {
    const image = new Random(4).image({ width: 30, height: 30 });
    const { output: traced } = await bench.run({
      op: 'vectorize',
      inputs: [image],
      params: { threshold: 90 },
    });
    const { output, result } = await bench.run({
      op: 'reconstruct',
      inputs: [image],
      params: { threshold: 90 },
    });
    const [before, after] = [traced, output].map(({ top }) => top.polygons.get('1/0'));
    expect(result).toMatchObject({ tolerance: 0.03, offAngleEdges: 0 });
    expect(brokenGuarantees(before, after, NO_VIAS, { tolerance: 30 })).toEqual([]);
  });
});

describe('the guarantees', () => {
  const bump = (height) => [
    0,
    0,
    1000,
    0,
    1000,
    300,
    560,
    300,
    545,
    300 + height,
    455,
    300 + height,
    440,
    300,
    0,
    300,
  ];
  const speck = (y) => [490, y, 510, y, 510, y + 10, 490, y + 10];

  it('flattens a bump that holds nothing', async () => {
    expect(
      (await reconstruct(Polygons.of([[bump(40)]]), { tolerance: 50 })).result.verticesOut,
    ).toBe(4);
  });

  it.each([
    ['a hole in a bump', [[bump(40), speck(315)]], []],
    ['an island in a notch', [[bump(-40)], [speck(275)]], []],
    ['a via in a bump', [[bump(40)]], [[speck(315)]]],
    ['a via in a notch', [[bump(-40)]], [[speck(275)]]],
    ['a via astride a bump', [[bump(40)]], [[speck(335)]]],
  ])('hold for %s', async (_, shapes, viaShapes) => {
    const [before, vias] = [shapes, viaShapes].map((each) => merge(Polygons.of(each)));
    const { after } = await reconstruct(before, { tolerance: 50 }, vias);
    expect(brokenGuarantees(before, after, vias, { tolerance: 50 })).toEqual([]);
  });

  it('keep a bent neck open', async () => {
    const ring = [
      0, 0, 300, 0, 300, 140, 450, 165, 600, 138, 600, 0, 900, 0, 900, 300, 600, 300, 600, 150, 450,
      177, 300, 152, 300, 300, 0, 300,
    ];
    const { after } = await reconstruct(Polygons.of([[ring]]), { tolerance: 50, minWidth: 10 });
    for (let x = 310; x < 600; x += 10) {
      expect(
        combine(after, 'and', Polygons.ofBoxes([[x, 0, x + 2, 300]])).area(),
      ).toBeGreaterThanOrEqual(20);
    }
  });

  it.each([
    { tolerance: 3 },
    { tolerance: 12 },
    { tolerance: 25, angles: 90 },
    { tolerance: 20, minSpace: 8, minWidth: 5 },
    { tolerance: 30, fatten: 1 },
    { tolerance: 400 },
  ])('hold on a random tight layer with %j', async (params) => {
    const { layer, vias } = crackedPlate(new Random(params.tolerance));
    const { after, result } = await reconstruct(layer, params, vias);
    expect(brokenGuarantees(layer, after, vias, params)).toEqual([]);
    expect(result.offAngleEdges).toBeLessThan(result.verticesIn / 2);
  });

  it('cover vias from another layout, in another unit', async () => {
    const vias = layoutOf({ V: Polygons.of([[speck(315).map((value) => 2 * value)]]) }, 0.5);
    const { after } = await reconstruct(Polygons.of([[bump(40)]]), { tolerance: 50, vias });
    expect(combine(Polygons.of([[speck(315)]]), 'not', after).count).toBe(0);
  });
});
