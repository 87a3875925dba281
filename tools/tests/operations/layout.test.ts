import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { hasTool } from 'stripline/testing';
import { describe, expect, test } from 'vitest';
import { generateSamples } from '../../../examples/samples/index.mjs';
import { writeDie } from '../../../examples/samples/layouts.mjs';
import { blockOf, commandsOf } from '../manual.fixture.ts';
import { commandIn, scratchFolder } from '../product.fixture.ts';

const folder = scratchFolder();
const { json } = commandIn(folder);
const put = (name, content) => writeFileSync(join(folder, name), content);
const hasKlayout = hasTool('klayout');

/** For each layer, its area in the first file and the area by which the second differs. */
function compareInKlayout(first, second) {
  const script = fileURLToPath(new URL('layout_klayout.py', import.meta.url));
  const words = ['-b', '-r', script, '-rd', `first=${first}`, '-rd', `second=${second}`];
  const output = execFileSync('klayout', words, {
    cwd: folder,
    encoding: 'utf8',
    timeout: 120_000,
  });
  return JSON.parse(output.trim().split('\n').at(-1));
}

describe('the guide', () => {
  const page = 'docs/layout.md';
  const results = {};

  test('goes from a die picture to a mask with no conflict', async () => {
    await generateSamples(folder, [writeDie]);
    for (const words of commandsOf(page)) {
      const report = await json(...words);
      expect({ words, status: report.status }).toEqual({ words, status: 0 });
      results[words[1]] = report.result;
    }
    expect(results.reconstruct).toMatchObject({
      polygons: 8,
      holes: 0,
      verticesOut: 48,
      offAngleEdges: 0,
    });
    expect(results['phase-correct'].conflictsBefore).toBeGreaterThan(0);
    expect(results['phase-assign']).toMatchObject({ assignable: true, optimal: true });
    expect(readFileSync(join(folder, 'layout.svg'), 'utf8')).toContain('<title>cuts</title>');
  });

  test.skipIf(!hasKlayout)('ends with a file in which KLayout finds the same areas', () => {
    const areas = Object.entries(results['layout-info'].layers).map(([layer, { areaUm2 }]) => [
      layer,
      [Math.round(areaUm2 * 1e6), 0],
    ]);
    expect(areas.map(([layer]) => layer)).toEqual(['1/0', '1000/0', '1001/0']);
    expect(compareInKlayout('mask.gds', 'mask.gds')).toEqual(Object.fromEntries(areas));
  });

  test('has a plugin and a graph that work', async () => {
    put('gates.ts', blockOf(page, 'ts'));
    put('cell.cif', 'L L66D20; B 2 90 0 0; B 2 90 9 0; L L65D20; B 90 10 0 0; E');
    expect((await json('run', 'gates.ts', 'cell.cif')).result).toEqual({ gates: 2 });
    put('graph.json', blockOf(page, 'json'));
    await json('run', 'phase-assign', 'graph.json', '-o', 'phases.json');
    expect(JSON.parse(readFileSync(join(folder, 'phases.json'), 'utf8')).removed).toEqual([2]);
  });
});

test.skipIf(!hasKlayout)(
  'writes files whose XOR with the original is empty in KLayout',
  async () => {
    put(
      'original.cif',
      `DS 1 1 10; 9 leaf; L L1D0; P 0 0 301 0 301 301 0 301 0 100 100 100 100 200 200 200 200 100 0 100;
    L L2D5; W 40 0 0 400 0 600 200 600 500 300 200; 94 pin 3 4; DF;
    DS 2 1 10; 9 top; C 1; C 1 MX R 0 1 T -700 30; L L1D0; B 100 900 250 400; DF; C 2; E`,
    );
    for (const output of ['copy.gds', 'copy.cif']) {
      await json('run', 'layout-convert', 'original.cif', '-o', output, '--max-vertices', '8');
      const same = [expect.toSatisfy((area) => area > 100_000), 0];
      expect(compareInKlayout('original.cif', output)).toEqual({ '1/0': same, '2/5': same });
    }
  },
);

test('reads gzip and UTF-16 under any name, and reports names as they are written', async () => {
  put(
    'cell.txt',
    gzipSync(
      Buffer.from('\ufeffDS 1; 9 my cell; L CPG; B 2 2 1 1; L NM; B 2 2 1 1; DF; E', 'utf16le'),
    ),
  );
  const convert = async (output) =>
    (await json('run', 'layout-convert', 'cell.txt', '-o', output, '--layer-map', 'CPG=46/0'))
      .result;
  expect(await convert('cell.gds.gz')).toMatchObject({
    format: 'gds',
    top: 'my cell',
    layerMap: { CPG: '46/0', NM: '1/0' },
  });
  expect(await convert('cell2.cif')).toMatchObject({
    format: 'cif',
    top: 'my_cell',
    layerMap: { NM: 'NM' },
  });
});

test.each([
  ['L A;\nB 1 2;\nE', /bad\.cif, line 2/],
  ['DS 1; L A; B 2 2 0 0; DF; 93 99999 2 99999 2; C 1; E', /9,999,800,001 shapes.*--max-shapes/],
])('refuses %j, and writes nothing', async (text, message) => {
  put('bad.cif', text);
  const { status, error } = await json(
    'run',
    'layout-convert',
    'bad.cif',
    '--flatten',
    '-o',
    'bad.gds',
  );
  expect([status, existsSync(join(folder, 'bad.gds'))]).toEqual([2, false]);
  expect(`${error.message} ${error.hint}`).toMatch(message);
});
