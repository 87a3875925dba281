import { createCell, UNMOVED } from '@stripline/plugin-layout';
import { expect, test } from 'vitest';
import { spiceLines } from '../formats/spice/write.ts';
import { layoutOf, PINS, run, TRANSISTOR, withShapes } from '../netlist.fixture.ts';

async function extract(layouts, params = {}) {
  const { output, result, report } = await run('extract', [layouts].flat(), {
    tech: 'scmos',
    ...params,
  });
  const lines = [...spiceLines(output)].join('').trim().split('\n').slice(2);
  return { ...result, ...output.subcircuits[0], lines, warnings: report.warnings };
}

const probe = (extra = {}, pins = PINS) => layoutOf(withShapes(TRANSISTOR, extra), pins);

test('a transistor has its sizes and junctions, and each net its capacitance', async () => {
  expect(await extract(probe(), { cap: true })).toMatchObject({
    nets: 4,
    clean: true,
    lines: [
      '.subckt probe D G S',
      'M1 S G D n1 nfet W=8u L=2u AD=56p AS=56p PD=30u PS=30u',
      'C1 D 0 0.432f',
      'C2 G 0 0.936f',
      'C3 S 0 0.432f',
      '.ends',
    ],
  });
});

test('fingers stay apart, and share the diffusion between them', async () => {
  const { transistors } = await extract(probe({ CAA: [[8, -4, 16, 4]], CPG: [[9, -6, 12, 6]] }));
  const sizes = transistors.map(({ length, junctions }) => [
    length,
    ...junctions.map(({ area }) => area),
  ]);
  expect(sizes.flat()).toEqual([2, 56, 32, 3, 32, 32].map((size) => expect.closeTo(size)));
});

test('a slanted gate and a ring are measured along their borders', async () => {
  const slanted = await extract(layoutOf({ ...TRANSISTOR, CPG: [[-7, -6, -5, -6, 7, 6, 5, 6]] }));
  expect(slanted.transistors).toMatchObject([
    { width: expect.closeTo(8 * Math.SQRT2), length: expect.closeTo(Math.SQRT2) },
  ]);
  const CPG = [
    [-3, -3, 3, -2],
    [-3, 2, 3, 3],
    [-3, -3, -2, 3],
    [2, -3, 3, 3],
  ];
  const ring = await extract(layoutOf({ ...TRANSISTOR, CPG }));
  expect(ring.transistors).toMatchObject([{ width: 20, length: 1 }]);
});

test.each([
  ['short', { CMF: [[-5, -1, 5, 1]] }, PINS, ['D', 'S'], [-5, 0]],
  ['open', {}, [...PINS.slice(1), ['D', -5, 0]], ['D'], [-5, 0]],
  ['floating-gate', {}, PINS.slice(0, 2), ['n1'], [0, 0]],
  ['bad-device', { CAA: [[20, -4, 28, 4]], CPG: [[26, -6, 30, 6]] }, PINS, [], [27, 0]],
])('a %s is found', async (kind, extra, pins, nets, at) => {
  const { erc, clean, transistors, warnings } = await extract(probe(extra, pins));
  expect(erc).toMatchObject([{ kind, nets, at }]);
  expect([clean, transistors.length, warnings]).toEqual([false, 1, [erc[0].message]]);
});

test('a corner joins nets, and a gap of one unit does not', async () => {
  const bridge = (gap) => ({ CMF: [[-3 + gap, 2, 3 - gap, 3]] });
  expect((await extract(probe(bridge(0)))).erc).toMatchObject([{ kind: 'short' }]);
  expect((await extract(probe(bridge(0.001)))).erc).toEqual([]);
});

test('names stay distinct in SPICE, whatever the labels are', async () => {
  const texts = ['a b', 'a_b', 'N1', '0', 'A_B', 'a_b$2', '<x>\n.end'];
  const pads = texts.map((_, at) => [10 * at, 20, 10 * at + 4, 24]);
  const pins = [...texts.map((text, at) => [text, 10 * at, 20]), ['lost', 0, 50]];
  const { ports, transistors, warnings } = await extract(probe({ CMF: pads }, pins));
  expect(ports).toEqual(['<x>_.end', 'N1', '_0', 'a_b', 'a_b$2', 'a_b$3', 'a_b$4']);
  expect(transistors[0].drain).toBe('n2');
  expect(warnings.join('\n')).toMatch(/on no net.*"lost"[^]*"a b" as "a_b\$3"/);
});

test('only the labels of the top cell count', async () => {
  const { dbu, top: leaf } = probe();
  const instances = [0, 100_000].map((x) => ({ ...UNMOVED, x, angle: 90, cell: leaf }));
  const top = createCell('pair', { instances });
  const { name, ports, transistors } = await extract({ dbu, cells: [leaf, top] });
  expect([name, ports, transistors.map(({ width }) => width)]).toEqual(['pair', [], [8, 8]]);
});

test('layouts in different units are laid over one another', async () => {
  const { CPG, ...rest } = TRANSISTOR;
  const parts = [layoutOf(rest, [], 0.01), layoutOf({ CPG }), layoutOf({}, PINS, 0.5)];
  expect((await extract(parts)).lines).toEqual((await extract(probe())).lines);
});

const OWN = `grid 1
layer active CAA\nlayer poly CPG\nlayer metal CMF
derive gate active and poly\nderive diff active not poly
connect metal diff\nlabel metal CMF
mos p odd gate diff poly @S`;

test('a body may be a labelled net, and --cap warns if it has no figures', async () => {
  const params = { tech: { name: 'own', text: OWN }, cap: true };
  const { transistors, warnings } = await extract(probe(), params);
  expect(transistors).toMatchObject([{ type: 'p', drain: 'D', source: 'S', body: 'S' }]);
  expect(warnings).toContain('--cap adds nothing: own has no "cap" line.');
  const unlabelled = await extract(probe({}, []), params);
  expect(unlabelled.warnings[0]).toMatch('No net has the label "S"');
});

test('a layout of another technology is refused', async () => {
  await expect(extract(probe(), { tech: 'sky130' })).rejects.toThrow(
    'no shape on any layer of sky130',
  );
});
