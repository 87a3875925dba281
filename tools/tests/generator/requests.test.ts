// Plans, explorations, and the requests that no core can meet.

import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import * as generator from '@stripline/hdl/generator';
import { open } from 'stripline';
import { RealStage } from 'stripline/sdk';
import { Random } from 'stripline/testing';
import { describe, expect, test } from 'vitest';
import { pipeline } from '../pipeline.fixture.ts';
import { commandIn, ROOT, scratchFolder } from '../product.fixture.ts';
import { coreMaker, sought, TOOLS } from './cores.fixture.ts';

const make = coreMaker();
const folder = scratchFolder();
const { call, json } = commandIn(folder);
const picture = join(folder, 'picture.png');
const lab = await open({ daemon: false });
await lab.write(picture, new Random(3).image({ width: 48, height: 32 }));
await lab.close();

describe('an impossible request', () => {
  const wide = { width: 4000, board: 'icebreaker' };
  test.for([
    [
      'sobel',
      { emit: 'xy' },
      { runtime: ['weights'], ii: 1, maxMultipliers: 1 },
      /6 multipliers.*--ii 6/,
    ],
    ['harris', { emit: 'response' }, wide, /block RAMs.*icebreaker has 30.*--width \d+/],
    ['stencil-chain', {}, wide, /block RAMs.*--phases/],
    [
      'kirsch',
      {},
      { board: 'icebreaker', memoize: 3, memoEntries: 16_384 },
      /block RAMs.*--memo-entries \d+/,
    ],
    ['median', {}, { runtime: ['size'] }, /--size changes the shape/],
    ['gaussian', {}, { runtime: ['sise'] }, /Did you mean size/],
    ['examples/non-linear.ts', {}, {}, /--format/],
    ['pyr-down', {}, { lanes: 2 }, /resamples.*Leave out --lanes/],
    ['label', {}, {}, /not a graph/],
  ])('%s %j %j names the limit and the way out', async ([op, params, flags, said]) => {
    const { kind, message, hint } = await make(
      op,
      Object.assign({ width: 640 }, flags),
      params,
    ).catch((error) => error);
    expect([kind, `${message} ${hint}`]).toEqual(['input', expect.stringMatching(said)]);
  });
});

test('whole-image stages are reported', async () => {
  const { hostStages, warnings } = await make('harris', { width: 32 });
  expect(hostStages.map(({ stage }) => stage)).toEqual([
    expect.stringMatching(/the max of/),
    'pass 2',
    'the finish of harris',
  ]);
  expect(warnings).toHaveLength(3);
});

test.skipIf(!TOOLS.iverilog || !TOOLS.verilator)('any name gives legal Verilog', async () => {
  const names = [
    'module',
    '3 wires\n`define x',
    'ünï */ 漢字',
    'verilator lint_off',
    '',
    'x'.repeat(300),
  ];
  const build = ({ image }) =>
    names.reduce((stage, name) => stage.add(stage.at(1, 0)).named(name), image).saturate('u16');
  const core = await make({ ...pipeline(build), name: '9 "end"\nmodule' }, { width: 9 });
  expect([await core.lint(), await core.runTestbench()]).toEqual(['', 'PASS']);
});

describe('plans', () => {
  const plan = (op, flags, params) => generator.plan(...sought(op, params), flags);

  test('a serial link feeds one copy, whose operators take turns', async () => {
    const serial = await plan('gaussian', { board: 'icebreaker' });
    expect(serial).toMatchObject({ copies: 1, bound: 'bandwidth', pixelsPerSecond: 600_000 });
    expect(serial.ii).toBeGreaterThan(1);
  });

  test('a link that outruns the clock feeds lanes', async () => {
    const profile = JSON.parse(
      readFileSync(join(ROOT, 'packages/hdl/assets/boards/ulx3s-85f-fifo.json'), 'utf8'),
    );
    const board = join(folder, 'slow.json');
    writeFileSync(board, JSON.stringify({ ...profile, clockMhz: 5 }));
    expect(await plan('gaussian', { board })).toMatchObject({
      copies: 3,
      flags: expect.stringContaining('--lanes 3'),
    });
  });

  test('strips beat phases, where a pipeline can be cut into them', async () => {
    const { storage } = await plan('stencil-chain', { board: 'icebreaker', width: 4000 });
    expect(storage.map(({ method }) => method)).toEqual(['strips', 'phases']);
  });

  test('with no pipeline, it sizes the overlay', () => {
    expect(generator.sizeOverlay({ board: 'ulx3s-85f' })).toMatchObject({
      computeUnits: 4,
      resources: { multipliers: { used: 92 } },
    });
  });
});

test('explore names the smallest core that meets the rate and the error', async () => {
  const output = join(folder, 'plot.svg');
  const explore = (op, flags) =>
    generator.explore(...sought(op), flags, { inputs: [picture], formatOptions: {}, output });
  const { best, choices, poorTables } = await explore('kirsch', { fps: 60_000 });
  expect(best.flags).toBe('--lanes 2');
  expect(poorTables.length).toBeGreaterThan(0);
  expect(readFileSync(output, 'utf8').match(/<circle/g)).toHaveLength(choices.length + 1);
  const real = pipeline(({ image }) => RealStage.from(image).sqrt().mul(16).saturate('u16'));
  const [loose, exact] = [
    await explore(real, { maxError: 9 }),
    await explore(real, { maxError: 0 }),
  ];
  expect(loose.best.error).toBeGreaterThan(0);
  expect(exact.best.logic).toBeGreaterThan(loose.best.logic);
});

test('verify judges the files on the disk, and generate spares those that are not its own', async () => {
  const generate = (...flags) =>
    json('hdl', 'generate', 'threshold', '--width', '48', '-o', 'core', ...flags);
  const { files } = await generate('--level', '100', '--board', 'hx8k');
  const path = join(folder, 'core', files[0]);
  writeFileSync(path, readFileSync(path, 'utf8').replace("8'd100", "8'd150"));
  const report = await json('hdl', 'verify', 'core', picture, '-o', 'out.png');
  expect([report.status, report.mismatches > 0, existsSync(join(folder, 'out.png'))]).toEqual([
    1,
    true,
    true,
  ]);

  writeFileSync(join(folder, 'core', 'notes.v'), '// mine');
  await generate();
  expect(readdirSync(join(folder, 'core')).filter((name) => /notes|engine/.test(name))).toEqual([
    'notes.v',
  ]);
  writeFileSync(join(folder, 'core', 'manifest.json'), '{}');
  expect(await generate()).toMatchObject({ status: 2, error: { code: 'output-clash' } });
  expect(await call('hdl', 'verify', 'core', picture)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('manifest.json'),
  });
});
