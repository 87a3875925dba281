import { TestBench } from '@stripline/authoring';
import { afterAll, describe, expect, it } from 'vitest';
import plugin from './index.ts';
import { parse, summary } from './layout.fixture.ts';

const bench = await TestBench.open(plugin);
afterAll(() => bench.close());
const run = (op, input, params = {}) => bench.run({ op, inputs: [input], params });

const LIBRARY = parse(`DS 1; 9 unit; L A; B 100 100 50 50; 94 pin 10 0; L B; B 50 50 25 25; DF;
  DS 2; 9 pair; C 1; C 1 R 0 1 T 300 0; DF; DS 3; 9 spare; L A; B 2 2 0 0; DF; E`);

describe('layout-info', () => {
  it('measures the uncalled cell with the most shapes, and says so', async () => {
    const { result, report } = await run('layout-info', LIBRARY, { layers: 'A' });
    const layers = { A: { areaUm2: 2, polygons: 2, holes: 0, vertices: 8, bbox: [0, 0, 3, 1] } };
    expect(result).toEqual({ dbu: 0.001, top: 'pair', cells: 3, bbox: [0, 0, 3, 1], layers });
    expect(report.warnings).toEqual([expect.stringContaining('"pair" has the most shapes')]);
  });

  it.each([
    [{ cell: 'nope' }, 'pair, spare'],
    [{ layers: 'C' }, 'A, B'],
  ])('lists the choices for %j', async (params, choices) => {
    await expect(run('layout-info', LIBRARY, params)).rejects.toMatchObject({
      hint: expect.stringContaining(choices),
    });
  });

  it('counts before it flattens, and never expands what draws nothing', async () => {
    const nest = (leaf) =>
      parse(
        `DS 1; ${leaf} DF; DS 2; 93 9999 2 9999 2; C 1; DF; L B; B 2 2 0 0; 93 9999 2 9999 2; C 2; E`,
      );
    await expect(run('layout-info', nest('L A; B 2 2 0 0;'))).rejects.toThrow(
      /9,996,000,599,960,00\d shapes/,
    );
    expect((await run('layout-info', nest(''))).result.layers.B.polygons).toBe(1);
  });
});

it('layout-convert flattens shapes and labels, on the chosen layers', async () => {
  const { output, result } = await run('layout-convert', LIBRARY, {
    cell: 'pair',
    layers: 'A',
    flatten: true,
  });
  expect(result).toMatchObject({ top: 'pair', cells: 1, instances: 0, shapes: 2, labels: 2 });
  expect(summary(output)).toEqual({ A: summary(LIBRARY).A });
  expect(output.top.labels[1]).toMatchObject({ x: 3000, y: 100, angle: 90 });
});

describe('rasterize', () => {
  const params = { cell: 'unit', layer: 'B', pixel: 0.25 };

  it('puts row 0 at the top of its window', async () => {
    const { output, result } = await run('rasterize', LIBRARY, {
      ...params,
      window: [0.25, 0.25, 0.75, 0.75],
    });
    expect([...output.data]).toEqual([0, 0, 255, 0]);
    expect(result).toEqual({
      width: 2,
      height: 2,
      pixel: 0.25,
      origin: [0.25, 0.25],
      setPixels: 1,
    });
  });

  it('suggests a pixel that fits', async () => {
    const refusal = run('rasterize', LIBRARY, { ...params, pixel: 0.000001 });
    await expect(refusal).rejects.toMatchObject({
      hint: expect.stringContaining('--pixel 0.000012'),
    });
  });

  it('is undone by vectorize', async () => {
    const { output: image, result } = await run('rasterize', LIBRARY, { ...params, margin: 3 });
    const { output } = await run('vectorize', image, {
      pixel: 0.25,
      origin: result.origin,
      layer: 'B',
    });
    expect(summary(output)).toEqual({ B: summary(LIBRARY, 'unit').B });
  });
});

it('vectorize takes a finer unit for a fine pixel', async () => {
  const image = { width: 2, height: 1, channels: 1, type: 'u16', data: Uint16Array.of(999, 1000) };
  const { output } = await run('vectorize', image, {
    pixel: 0.0025,
    threshold: 1000,
    invert: true,
  });
  expect([output.dbu, summary(output)]).toEqual([0.0005, { '1/0': [25, 0, 0, 5, 5] }]);
});
