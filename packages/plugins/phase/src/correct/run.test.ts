import { Random } from '@stripline/authoring';
import { createCell, UNMOVED } from '@stripline/plugin-layout';
import { FlatView } from '@stripline/plugin-layout/geometry';
import { describe, expect, it } from 'vitest';
import { cellOf, layoutOf, lineEnd, run } from '../phase.fixture.ts';

const merged = (layout, layer) => new FlatView(layout).merged(layer);
const correct = (layout, params = {}) => run('phase-correct', layout, { layer: 'P', ...params });

describe('flat mode', () => {
  it('inserts just the space needed, rounded up to the grid', async () => {
    const { output, result } = await correct(layoutOf({ P: lineEnd(333), M: [[0, 0, 50, 2400]] }));
    expect(result).toMatchObject({
      mode: 'flat',
      conflictsBefore: 1,
      conflictsAfter: 0,
      cuts: 1,
      assignable: true,
    });
    expect(merged(output, 'P').box()).toEqual([0, 0, 2100, 2503]);
    expect(merged(output, 'M').box()).toEqual([0, 0, 50, 2470]);
  });

  it('cuts beside a rigid shape, and not through it', async () => {
    const { output, result } = await correct(
      layoutOf({ P: lineEnd(300), C: [[0, 1900, 200, 2100]] }),
      { rigidLayers: 'C' },
    );
    expect([result.conflictsAfter, merged(output, 'C').area()]).toEqual([0, 40_000]);
  });

  it.each([
    ['a T-junction', { P: lineEnd(0) }, {}],
    [
      'a gap that a rigid shape spans',
      { P: lineEnd(300), C: [[0, 1900, 200, 2400]] },
      { rigidLayers: 'C' },
    ],
  ])('reports %s as unresolved, and changes nothing', async (_, layers, params) => {
    const { result, report } = await correct(layoutOf(layers), params);
    expect(result).toMatchObject({
      conflictsAfter: 1,
      cuts: 0,
      areaIncreasePct: 0,
      assignable: false,
    });
    expect([result.unresolved.length, report.warnings.length]).toEqual([1, 1]);
  });

  it.each([1, 2, 3])('keeps the width of every wire of a random layout (seed %i)', async (seed) => {
    const random = new Random(seed);
    const wires = Array.from({ length: 36 }, (_, at) => {
      const [x, y, length, shift] = [
        800 * (at % 6),
        800 * Math.floor(at / 6),
        random.integer(500, 700),
        random.integer(0, 600),
      ];
      return random.integer(0, 1)
        ? [x, y + shift, x + length, y + shift + 100]
        : [x + shift, y, x + shift + 100, y + length];
    });
    const { output, result } = await correct(layoutOf({ P: wires }));
    const widths = Array.from(merged(output, 'P'), ([ring]) =>
      Math.min(Math.abs(ring[4] - ring[0]), Math.abs(ring[5] - ring[1])),
    );
    expect(widths).toEqual(wires.map(() => 100));
    expect(result.conflictsAfter).toBeLessThan(result.conflictsBefore / 4);
    expect((await run('phase-assign', output)).result.conflicts).toBe(result.conflictsAfter);
  });
});

describe('tree mode', () => {
  const [WIDTH, HEIGHT] = [2000, 3000];
  const frame = {
    O: [[0, 0, WIDTH, HEIGHT]],
    R: [0, HEIGHT].map((y) => [0, y - 100, WIDTH, y + 100]),
  };
  const upright = (x) => [x, 400, x + 100, 2600];
  const level = (from, to) => [from, 1400, to, 1500];
  const cells = {
    inner: cellOf('inner', { ...frame, P: [upright(500), level(900, 1500)] }),
    tall: cellOf('tall', {
      ...frame,
      P: [
        [950, 400, 1050, 2000],
        [400, 2300, 1600, 2400],
      ],
    }),
    post: cellOf('post', { ...frame, P: [upright(150)] }),
    stub: cellOf('stub', { ...frame, P: [level(1000, 1850)] }),
  };

  /** Odd rows are flipped, so that neighbours share a rail. */
  function block(rows, contents = {}) {
    const instances = rows.flatMap((names, row) =>
      names.map((name, column) => ({
        ...UNMOVED,
        cell: cells[name],
        x: column * WIDTH,
        y: (row + (row % 2)) * HEIGHT,
        isMirrored: row % 2 === 1,
      })),
    );
    const top = createCell('block', { ...contents, instances });
    return { dbu: 0.001, cells: [...Object.values(cells), top], top };
  }

  const ROWS = [
    ['inner', 'stub', 'post', 'inner'],
    ['tall', 'inner', 'tall', 'inner'],
  ];

  it('corrects each cell once, parts neighbours, and keeps rails whole', async () => {
    const { output, result } = await correct(block(ROWS), { boundaryLayer: 'O' });
    expect(result).toMatchObject({
      mode: 'tree',
      conflictsBefore: 7,
      conflictsAfter: 0,
      outside: 1,
      cuts: 3,
      reroute: true,
    });
    expect([
      merged(output, 'R').count,
      merged(output, 'O').count,
      merged(output, 'O').holeCount,
    ]).toEqual([3, 1, 0]);
    expect(merged(output, 'O').box()).toEqual([0, 0, 4 * WIDTH + 300, 2 * HEIGHT + 100]);
    expect(output.cells.map(({ name }) => name).filter((name) => /tall|FILL/.test(name))).toEqual([
      'PHASE_FILL',
      'tall',
    ]);
  });

  it('grows less than flat mode', async () => {
    const growth = async (mode) =>
      (await correct(block(ROWS), { boundaryLayer: 'O', mode })).result.areaIncreasePct;
    expect(await growth('tree')).toBeLessThan(await growth('flat'));
  });

  it("drops the top's routing only if cells move", async () => {
    const routing = cellOf('', { M: [[0, 0, 99_000, 9]] });
    const params = { boundaryLayer: 'O', mode: 'tree' };
    const [still, moved] = await Promise.all(
      [[['post']], ROWS].map((rows) => correct(block(rows, routing), params)),
    );
    expect([still.result.reroute, merged(still.output, 'M').count]).toEqual([false, 1]);
    expect([moved.report.warnings.length, merged(moved.output, 'M').count]).toEqual([1, 0]);
    expect(moved.result.areaIncreasePct).toBeGreaterThan(0);
  });
});
