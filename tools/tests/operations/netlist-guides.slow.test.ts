import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { generateSamples } from '../../../examples/samples/index.mjs';
import { writeLayouts } from '../../../examples/samples/layouts.mjs';
import { blockOf } from '../manual.fixture.ts';
import { commandIn, ENTRY, scratchFolder } from '../product.fixture.ts';

const folder = scratchFolder();
const { call, json, env } = commandIn(folder);
const read = (name) => readFileSync(join(folder, name), 'utf8');
const put = (name, text) => writeFileSync(join(folder, name), text);
beforeAll(() => generateSamples(folder, [writeLayouts]));

/** Runs the first commands under a heading, as they are printed. */
function follow(page, heading) {
  const commands = blockOf(`docs/${page}`, 'sh', heading);
  const script = `set -e\nstripline() { node "$ENTRY" "$@"; }\n${commands}`;
  const settings = { cwd: folder, env: { ...env, ENTRY }, encoding: 'utf8', timeout: 170_000 };
  return execFileSync('sh', ['-c', script], settings);
}

test("noisy pictures of a cell's layers lead to its netlist, and to no other", async () => {
  expect(follow('layout.md', '## From pictures to a circuit')).toMatch(
    /transistors: 4\n[^]*clean: true[^]*match: true/,
  );
  put('other.spice', read('lib.spice').replace('nand2a', 'spare').replace('nor2a', 'nand2a'));
  const { status, result } = await json('run', 'lvs', 'found.spice', 'other.spice');
  expect([status, result.match]).toEqual([0, false]);
});

test('the manual draws a flip-flop, checks it, extracts it and compares it', () => {
  expect(follow('netlist.md', '# From layout to circuit')).toMatch(
    /^drc:[^]*clean: true[^]*^extract:[^]*transistors: 18[^]*^lvs:[^]*match: true/m,
  );
  expect(read('netlist.svg')).toContain('<title>CK</title>');
});

test('odd labels stay text in the SPICE and in the SVG', async () => {
  const labels = ['</text><script>', 'a&b"', '.ends', '*x', 'W=1'];
  const pads = labels.map((text, at) => `B 400 400 ${1000 * at} 0; 94 ${text} ${1000 * at} 0;`);
  put('odd.cif', `DS 1; 9 <odd>&; L CMF; ${pads.join(' ')} 94 <b>& 0 0; DF; C 1; E`);
  const words = ['odd.cif', '--tech', 'scmos', '-o', 'odd.spice', '--drawing', 'odd.svg'];
  const { result } = await json('run', 'extract', ...words);
  expect(result).toMatchObject({ ports: { length: 5 }, erc: [{ kind: 'short' }] });
  expect(read('odd.svg')).not.toMatch(/<script|<odd|<b>|&(?!#?\w+;)/);
  const again = await json('run', 'lvs', 'odd.cif', 'odd.spice', '--tech', 'scmos');
  expect(again.result.mismatches).toMatchObject([{ kind: 'erc' }]);
});

test('a mistake in a netlist exits with 2, and gives its line', async () => {
  put('loop.cdl', '* A title\n.subckt loop a\nX1 a loop\n.ends\n');
  const { status, stderr } = await call('run', 'lvs', 'loop.cdl', 'loop.cdl');
  expect([status, stderr]).toEqual([2, expect.stringMatching(/loop\.cdl:3: .*contain itself/)]);
});
