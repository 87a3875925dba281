import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { open } from 'stripline';
import { createCell, UNMOVED } from 'stripline/plugins/layout';
import { netlistKind } from 'stripline/plugins/netlist';
import { hasTool } from 'stripline/testing';
import { afterAll, describe, expect, test } from 'vitest';
import { scratchFolder } from '../product.fixture.ts';

const folder = scratchFolder();
const lab = await open({ daemon: false });
afterAll(() => lab.close());

const { output: library, ...made } = await lab.run(
  'cells',
  [],
  { lambda: 0.6 },
  { outputs: ['output', 'spiceOut', 'rulesOut'] },
);
const { spiceOut: netlist, rulesOut: rules } = made.outputs;
const isSupply = (net) => net === 'VDD' || net === 'VSS';

async function brokenRules(layout, cell?) {
  const { result } = await lab.run('drc', [layout], { rules, cell });
  expect(result.exact).toBe(true);
  return result.rules.filter(({ cells }) => cells > 0).map(({ name }) => name);
}

/** Cells side by side, `gap` database units apart, with every pin named for its cell. */
function rowOf(cells, gap = 0) {
  const [instances, labels, calls] = [[], [], []];
  let x = 0;
  for (const cell of cells) {
    const netOf = (pin) => (isSupply(pin) ? pin : `${cell.name}_${pin}`);
    const { ports } = netlist.subcircuits.find(({ name }) => name === cell.name);
    instances.push({ ...UNMOVED, cell, x });
    labels.push(...cell.labels.map((pin) => ({ ...pin, text: netOf(pin.text), x: x + pin.x })));
    calls.push({
      name: `X${cell.name}`,
      subcircuit: cell.name,
      nets: ports.map(netOf),
      multiplier: 1,
    });
    x += cell.polygons.get('235/0').box()[2] + gap;
  }
  const top = createCell('row', { instances, labels });
  const ports = [...new Set(labels.map(({ text }) => text))];
  const circuit = { name: 'row', ports, transistors: [], calls };
  return [
    { dbu: library.dbu, cells: [...cells, top], top },
    { name: 'row', subcircuits: [...netlist.subcircuits, circuit] },
  ];
}

describe('the design rules and the netlist', () => {
  test('are kept by each cell alone', async () => {
    expect(library.cells).toHaveLength(54);
    for (const { name } of library.cells) {
      expect({ name, broken: await brokenRules(library, name) }).toEqual({ name, broken: [] });
    }
  });

  test('are kept by all cells abutted in a row', async () => {
    const row = rowOf(library.cells);
    expect(await brokenRules(row[0])).toEqual([]);
    const { result } = await lab.run('lvs', row, { tech: rules, tolerance: 0 });
    expect(result).toEqual({ match: true, cell: 'row', erc: [], mismatches: [] });
  });

  test('are kept by a row under its mirror image', async () => {
    const [row] = rowOf(library.cells.slice(0, 6));
    const y = 2 * row.cells[0].polygons.get('235/0').box()[3];
    const instances = [
      { ...UNMOVED, cell: row.top },
      { ...UNMOVED, cell: row.top, y, isMirrored: true },
    ];
    const top = createCell('rows', { instances });
    const rows = { ...row, cells: [...row.cells, top], top };
    expect(await brokenRules(rows)).toEqual([]);
  });

  test('are broken by a gap of one λ', async () => {
    const row = rowOf(library.cells.slice(0, 2), 600);
    expect(await brokenRules(row[0])).toEqual(['nwell-space', 'metal1-space']);
    const { result } = await lab.run('lvs', row, { tech: rules });
    // The substrate still joins VSS.
    expect(result).toMatchObject({ match: false, erc: [{ kind: 'open', nets: ['VDD'] }] });
  });
});

describe.skipIf(!hasTool('ngspice'))('in ngspice, with level 1 models', () => {
  const STEP_NS = 40;
  /** Too weak to trouble a cell of any drive, and strong enough to move its idle output. */
  const PULL_OHM_MICROMETRES = 1e6;

  /** Each step is a digit for each input. An output that is not driven is pulled to half way. */
  const TABLES = {
    inv: ['A', 'Y', '0 1', '10'],
    nand2: ['A B', 'Y', '00 01 10 11', '1110'],
    nor2: ['A B', 'Y', '00 01 10 11', '1000'],
    nand3: ['A B C', 'Y', '000 001 010 011 100 101 110 111', '11111110'],
    cxfr: ['A EN ENB', 'Y', '010 110 001 101', '01zz'],
    // Q is unknown until the first rising edge.
    dff: ['D CK', 'Q', '00 01 11 10 11 01 00 10 00 01', '.000111110'],
  };

  function sourceOf(input, index, steps) {
    const points = steps.flatMap((step, at) =>
      [1, STEP_NS].map((time) => `${at * STEP_NS + time}n ${5 * step[index]}`),
    );
    return `V${input} ${input} 0 PWL(${points.join(' ')})`;
  }

  function simulate({ name, ports, transistors }, inputs, output, steps) {
    const totalWidth = transistors.reduce((sum, { width }) => sum + width, 0);
    const deck = [
      '* A truth table',
      '.include cell.spice',
      '.model nfet nmos level=1 vto=0.7 kp=80u tox=20n cj=0.2m cjsw=0.2n',
      '.model pfet pmos level=1 vto=-0.8 kp=30u tox=20n cj=0.2m cjsw=0.2n',
      'Vhigh VDD 0 5\nVlow VSS 0 0\nVhalf half 0 2.5',
      `Rpull ${output} half ${PULL_OHM_MICROMETRES / totalWidth}`,
      ...inputs.map((input, index) => sourceOf(input, index, steps)),
      `X1 ${ports.join(' ')} ${name}`,
      `.tran 1n ${steps.length * STEP_NS}n`,
      ...steps.map(
        (_, at) => `.meas tran step${at} find v(${output}) at=${(at + 0.95) * STEP_NS}n`,
      ),
      '.end\n',
    ];
    writeFileSync(join(folder, 'deck.cir'), deck.join('\n'));
    const env = { ...process.env, OMP_NUM_THREADS: '1' };
    const settings = { cwd: folder, env, encoding: 'utf8', stdio: 'pipe', timeout: 60_000 };
    const log = execFileSync('ngspice', ['-b', 'deck.cir'], settings);
    return Array.from(log.matchAll(/^step\d+\s*=\s*(\S+)/gm), ([, volts]) => Number(volts));
  }

  function levelOf(volts) {
    const levels = { 0: 0, z: 2.5, 1: 5 };
    return Object.keys(levels).find((level) => Math.abs(volts - levels[level]) < 0.5) ?? '?';
  }

  test.each(Object.keys(TABLES))('%s shows its truth table at every drive', async (kind) => {
    const [inputs, output, steps, expected] = TABLES[kind];
    for (const drive of 'abcdefghi') {
      const cell = kind + drive;
      const extracted = await lab.run('extract', [library], { tech: rules, cell, cap: true });
      await lab.write(join(folder, 'cell.spice'), extracted.output, { kind: netlistKind });
      const [circuit] = extracted.output.subcircuits;
      const volts = simulate(circuit, inputs.split(' '), output, steps.split(' '));
      expect(`${cell} ${volts.map(levelOf).join('')}`).toMatch(new RegExp(`^${cell} ${expected}$`));
    }
  });
});
