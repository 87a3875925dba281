import { expect, test } from 'vitest';
import { parseSpice } from '../formats/spice/read.ts';
import { layoutOf, PINS, run, TRANSISTOR, withShapes } from '../netlist.fixture.ts';

const cellText = (name, ports = 'D G S', width = 8) =>
  `.subckt ${name} ${ports}\nMa d g s bulk nmos W=${width}u L=2u\n.ends\n`;
const spice = (...texts) => parseSpice({ name: 'ref.sp', text: texts.join('') });
const lvs = (design, reference, params = {}) =>
  run('lvs', [design, reference], { tech: 'scmos', ...params });
const layout = layoutOf(TRANSISTOR, PINS);

test('the reference is the namesake of the top, or the only one', async () => {
  const both = spice(cellText('other', 'D G S', 9), cellText('PROBE'));
  expect((await lvs(layout, both)).result).toEqual({
    match: true,
    cell: 'probe',
    erc: [],
    mismatches: [],
  });
  expect((await lvs(layout, spice(cellText('other', 'D G S', 9)))).output.text).toBe(
    "probe: 1 mismatch\nM1, the reference's Ma, has a width of 8 µm and not 9 µm.\n",
  );
});

test('a missing cell lists those that exist', async () => {
  const library = spice(cellText('first'), cellText('second'));
  const refusal = { code: 'no-such-cell', hint: expect.stringMatching('It has first, second') };
  await expect(lvs(layout, library)).rejects.toMatchObject(refusal);
  await expect(lvs(layout, library, { cell: 'probe' })).rejects.toMatchObject(refusal);
  await expect(lvs(library, library)).rejects.toMatchObject(refusal);
  expect((await lvs(library, library, { cell: 'Second' })).result.match).toBe(true);
});

test('only a layout needs a technology', async () => {
  const netlist = spice(cellText('probe'));
  expect((await run('lvs', [netlist, netlist])).result.match).toBe(true);
  await expect(run('lvs', [layout, netlist])).rejects.toThrow('--tech is required');
});

test('a bad device fails the match, and a floating gate does not', async () => {
  const stray = withShapes(TRANSISTOR, { CAA: [[20, -4, 28, 4]], CPG: [[26, -6, 30, 6]] });
  const { result } = await lvs(layoutOf(stray, PINS), spice(cellText('probe')));
  expect(result).toMatchObject({ match: false, mismatches: [{ kind: 'erc' }] });
  const floating = await lvs(
    layoutOf(TRANSISTOR, PINS.slice(0, 2)),
    spice(cellText('probe', 'D S')),
  );
  expect(floating.result).toMatchObject({ match: true, erc: [{ kind: 'floating-gate' }] });
});

test('a global net stands for a port', async () => {
  const { result } = await lvs(layout, spice('.global S\n', cellText('probe', 'D G')));
  expect(result.mismatches).toEqual([]);
});
