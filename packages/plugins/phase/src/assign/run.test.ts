import { flatLayout } from '@stripline/plugin-layout';
import { combine, Polygons } from '@stripline/plugin-layout/geometry';
import { describe, expect, it } from 'vitest';
import { layoutOf, lineEnd, run } from '../phase.fixture.ts';

const wire = (x, y = 0, length = 1000) => [x, y, x + 100, y + length];

describe('from a layout', () => {
  it.each([
    ['a wire of the critical width', [[0, 0, 160, 1000]], [0, 0, 0]],
    ['a square', [[0, 0, 100, 100]], [0, 0, 0]],
    ['shifters just the space apart', [wire(0), wire(700)], [2, 0, 0]],
    ['shifters a little nearer', [wire(0), wire(699)], [2, 1, 0]],
    [
      'corners that are near on each axis but not in distance',
      [wire(0), wire(650, 1150)],
      [2, 0, 0],
    ],
    ['corners that see each other', [wire(0), wire(600, 1100)], [2, 1, 0]],
    ['corners with a speck between', [wire(0), wire(600, 1100), [340, 1040, 360, 1060]], [2, 0, 0]],
    [
      'corners joined through a speck',
      [wire(0), wire(600, 1100), [300, 1000, 400, 1100]],
      [2, 0, 0],
    ],
    [
      'a channel that is partly blocked',
      [wire(0, 0, 200), wire(690, 0, 200), [310, 0, 480, 199]],
      [2, 1, 0],
    ],
    [
      'a channel that is wholly blocked',
      [wire(0, 0, 200), wire(690, 0, 200), [310, 0, 480, 200]],
      [2, 0, 0],
    ],
    ['a line end', lineEnd(300), [2, 2, 1]],
    ['a T-junction', lineEnd(0), [3, 3, 1]],
  ])('counts %s', async (_, boxes, due) => {
    const { result } = await run('phase-assign', layoutOf({ P: boxes }));
    expect([result.features, result.overlaps, result.conflicts]).toEqual(due);
  });

  it('clips shifters at the layer, alternates their phases and marks conflicts', async () => {
    const { output } = await run('phase-assign', layoutOf({ P: [wire(0), [150, 0, 500, 1000]] }));
    const areas = ['1000/0', '1001/0', '1002/0'].map((layer) =>
      output.top.polygons.get(layer).area(),
    );
    expect(areas.toSorted((a, b) => a - b)).toEqual([0, 50_000, 200_000]);
    const marked = (
      await run('phase-assign', layoutOf({ P: lineEnd(300) }))
    ).output.top.polygons.get('1002/0');
    expect(combine(marked, 'and', Polygons.ofBoxes([[0, 2000, 2100, 2100]])).count).toBe(1);
  });

  it('weighs a conflict by the space that it needs', async () => {
    const options = { outputs: ['graphOut'] };
    const { result, graphOut } = await run(
      'phase-assign',
      layoutOf({ P: lineEnd(330) }),
      { weight: 'space' },
      options,
    );
    expect(result).toMatchObject({ weight: 70, lowerBound: 70, optimal: true, assignable: false });
    expect((await run('phase-assign', graphOut)).result).toMatchObject(result);
  });

  it('warns of slanted edges, and stops a shifter short of one', async () => {
    const polygons = Polygons.of([
      [[0, 0, 100, 0, 100, 999, 0, 999]],
      [[150, -999, 900, 0, 300, 2001]],
    ]);
    const { output, report } = await run(
      'phase-assign',
      flatLayout(0.001, 'top', { polygons: new Map([['P', polygons]]) }),
    );
    expect(report.warnings).toEqual([expect.stringContaining('slanted')]);
    const right = ['1000/0', '1001/0'].map((layer) => output.top.polygons.get(layer).box()[2]);
    expect(Math.max(...right)).toBe(199);
  });
});

describe('from a graph', () => {
  const ring = (...edges) => ({
    nodes: edges.length,
    edges: edges.map((edge, u) => ({ u, v: (u + 1) % edges.length, ...edge })),
  });
  const [feature, conflict] = [{ kind: 'feature' }, { kind: 'conflict' }];

  it('finds a conflict in a cycle of even length, and passes --verify', async () => {
    const graph = ring(feature, { ...conflict, weight: 3 }, conflict, { ...conflict, weight: 2 });
    const { output, report } = await run('phase-assign', graph, {}, { verify: true });
    expect([output.removed, report.verified]).toEqual([[2], true]);
  });

  it('refuses to draw, before it solves', async () => {
    const unsolvable = ring(feature, feature, feature);
    await expect(
      run('phase-assign', unsolvable, {}, { outputs: ['output', 'drawing'] }),
    ).rejects.toThrow('no geometry to draw');
  });

  it.each([
    [ring(feature, feature, feature), 'odd cycle of fixed'],
    [
      { nodes: 2, edges: [{ u: 0, v: 2, ...conflict }] },
      'edge 0 must have "u" and "v" from 0 to 1',
    ],
    [ring({ ...conflict, weight: -1 }), 'a "weight"'],
  ])('refuses graph %#', async (graph, message) => {
    await expect(run('phase-assign', graph)).rejects.toThrow(message);
  });
});
