// The machines from the command line: files, traces, explain and the shipped examples.

import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { commandIn, node, ROOT, scratchFolder } from '../product.fixture.ts';

const folder = scratchFolder();
const { call, json, env } = commandIn(folder);
const save = (name, content) => writeFileSync(join(folder, name), content);
const example = (name) => join(ROOT, 'examples', name);
const asOnWindows = (text) =>
  Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n').replaceAll(' ', '\t')}`, 'utf16le');

save('in.pgm', 'P2 4 1 255 255 0 0 0');
save(
  'grow.map',
  asOnWindows('mask k\n. . 0\nend\nfor 2\nm1 = m0 | dilate k\nm0 = m0 | max m1\nend\noutput m0\n'),
);
save('grow.pap', asOnWindows('.in L1\n.out L1\nFOR 2\nL2 = EMOV(L1)\nL1 = L1 | L2\nENDFOR\n'));

test.each([
  ['map', 'grow.map', [5, 6, 5, 6]],
  ['paprica', 'grow.pap', [4, 5, 4, 5]],
])('%s saves the image of each step', async (op, program, traceLines) => {
  const { result } = await json(
    'run',
    op,
    'in.pgm',
    '--program',
    program,
    '-o',
    'out.pgm',
    '--trace',
    op,
  );
  expect(result.traceLines).toEqual(traceLines);
  expect([...readFileSync(join(folder, 'out.pgm')).subarray(-4)]).toEqual([255, 255, 255, 0]);
  const frames = readdirSync(join(folder, op));
  expect(frames).toHaveLength(4);
  await call('run', 'copy', join(op, frames[2]), '-o', 'third.pgm');
  expect([...readFileSync(join(folder, 'third.pgm')).subarray(-4)]).toEqual([0, 255, 255, 0]);
});

test('a runaway program writes nothing', async () => {
  const words = ['--program', 'grow.map', '--max-steps', '3', '-o', 'none.png', '--trace', 'none'];
  const { status, error } = await json('run', 'map', 'in.pgm', ...words);
  expect([status, error.code]).toEqual([2, 'step-limit']);
  expect(readdirSync(folder).filter((name) => name.includes('none'))).toEqual([]);
});

test.each([
  [['map', 'in.pgm', '--program', 'grow.map'], /5 +m1 = m0 +- +dilate k +- +133\n/],
  [
    ['map', '--program', example('map/top-hat.map'), '--board', 'sim:ulx3s-25f'],
    /ignore +- +chained/,
  ],
  [['paprica', '--program', 'lib:add'], /5-7 +block +10 +0 +L1\.\.16 L25 +L17\.\.25 +\d+/],
  [['drc', '--rules', example('drc/lambda.rules')], /derive gate poly and active +1 +0/],
])('explain %j lists cycles', async (words, expected) => {
  expect((await call('explain', ...words)).stdout).toMatch(expected);
});

test('the examples run, and the drawing names each broken rule', async () => {
  const { status } = await node([example('machines.mjs'), folder], { env });
  expect(status).toBe(0);
  expect(readFileSync(join(folder, 'drc.svg'), 'utf8')).toContain(
    'poly-width, metal-space, cut-to-gate',
  );
});
