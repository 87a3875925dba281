// Registration through the whole product: the manual's commands, several boards, and the engine at
// its own port.

import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadProfile, simulateEngine } from '@stripline/hdl';
import { open } from 'stripline';
import registration, { volumeKind as kind } from 'stripline/plugins/registration';
import { Random } from 'stripline/testing';
import { afterAll, describe, expect, test } from 'vitest';
import { phantom } from '../../../examples/samples/phantom.mjs';
import { commandIn, node, ROOT, scratchFolder } from '../product.fixture.ts';

const folder = scratchFolder();
const { json, env } = commandIn(folder);
const lab = await open({ daemon: false });
afterAll(() => lab.close());
const read = (name) => lab.read(join(folder, name), { kind });

describe('the manual', () => {
  const manual = readFileSync(join(ROOT, 'docs/registration.md'), 'utf8');
  const blockOf = (language) => new RegExp(`\`\`\`${language}\n(.*?)\n\`\`\``, 's').exec(manual)[1];

  test('its commands carry labels from one head to the other', async () => {
    await json('samples', '.');
    const reports = [];
    for (const line of blockOf('sh').split('\n')) {
      reports.push(await json(...line.split(' ').slice(1)));
    }
    expect(reports).toMatchObject([
      { status: 0, result: { foldedFraction: 0 } },
      { status: 0, warnings: [] },
    ]);

    const [atlas, before, after] = await Promise.all(
      ['atlas', 'labels', 'warped-labels'].map((name) => read(`${name}.nii.gz`)),
    );
    const misplaced = ({ data }) =>
      data.filter((label, at) => (label === 2) !== atlas.data[at] > 175).length;
    expect(misplaced(after)).toBeLessThan(misplaced(before) / 2);
    expect(await lab.read(join(folder, 'sheet.png'))).toMatchObject({ channels: 3, height: 758 });
  });

  test('its program runs', async () => {
    const { stdout } = await node(
      ['--input-type=module', '-e', `process.chdir(${JSON.stringify(folder)});${blockOf('js')}`],
      { cwd: ROOT, env },
    );
    expect(Number(stdout)).toBeLessThan(0.1);
    expect(await read('quick-field.nii')).toMatchObject({ components: 3, intent: 1007 });
  });

  test('an output that cannot hold the volume is refused', async () => {
    const { status, error } = await json(
      'run',
      'register',
      'atlas.nii.gz',
      'scan.nii.gz',
      '-o',
      'flat.png',
      '--iterations=100000',
    );
    expect([status, error.code, existsSync(join(folder, 'flat.png'))]).toEqual([
      2,
      'wrong-output-format',
      false,
    ]);
  });
});

test('two boards share one volume', async () => {
  const { fixed, moving } = phantom([12, 14, 9]);
  const options = { backend: 'board', board: 'sim,sim:icebreaker', verify: true };
  const { verified, board } = await lab.run(
    'register',
    [fixed, moving],
    { iterations: 2 },
    options,
  );
  expect(verified).toBe(true);
  const shares = Object.values(board.shares).map((bytes) => bytes / board.payloadBytesSent);
  expect(shares.filter((share) => share > 0.2)).toHaveLength(2);
});

describe('the engine, as built for an 85F', async () => {
  const [engine] = registration.engines;
  const [{ kernel, run }] = engine.kernels;
  const random = new Random(4);
  let isPausing = false;
  const pauses = () => isPausing && random.integer(0, 2) === 0;
  const port = await simulateEngine(engine, loadProfile('ulx3s-85f').chip, { pauses });

  const noise = (size) => ({
    size,
    type: 'u8',
    data: random.image({ width: size.reduce((a, b) => a * b), height: 1 }).data,
  });

  /** Gives the solution, the reference's, and the clocks for each word sent. */
  async function solve(size, settings, changes = {}) {
    const problem = {
      fixed: noise(size),
      moving: noise(size),
      range: { min: 0, max: 255 },
      iterations: 2,
      sigma: 2,
      passes: 1,
      step: 0.5,
      timestep: 'constant',
      scheme: 'upwind',
      tile: 16,
      ...settings,
    };
    const before = { ...port.totals };
    const actual = await run(problem, { ...port, ...changes });
    const words = (port.totals.bytesIn - before.bytesIn) / engine.inputBytes;
    return {
      actual,
      expected: kernel.reference(problem),
      pace: (port.totals.clocks - before.clocks) / words,
    };
  }

  test('it takes nearly a word a clock', async () => {
    const { actual, expected, pace } = await solve([20, 16, 32], { iterations: 1 });
    expect(actual).toEqual(expected);
    expect(pace).toBeLessThan(1.1);
  });

  test.each([
    ['small tiles', [7, 9, 5], { tile: 2, timestep: 'adaptive' }],
    ['lines longer than the buffer', [515, 2], { scheme: 'central', passes: 2, sigma: 0.5 }],
    ['one voxel', [1, 1], {}],
    ['moves that outrun their windows', [9, 24, 4], { tile: 4, step: 9 }],
  ])('with gaps and stalls, it is the reference for %s', async (_, size, settings) => {
    isPausing = true;
    const { actual, expected } = await solve(size, settings);
    expect(actual).toEqual(expected);
  });

  test('a field too torn for any window is finished on the host, and says so', async () => {
    const admitted = [];
    const changes = {
      shape: { ...port.shape, windowBits: 3 },
      onHost: (stage) => admitted.push(stage),
    };
    const { actual, expected } = await solve([6, 6, 5], { timestep: 9000.5 }, changes);
    expect(actual).toEqual(expected);
    expect(admitted).toContain('torn voxels');
  });

  test('a tile that meets a fault is sent again in halves', async () => {
    const halved = (strip) => strip.salvage?.(new Uint8Array()) ?? strip;
    const stream = (setup, strips) => port.stream(setup, [...strips].flatMap(halved));
    const { actual, expected } = await solve([8, 7, 6], {}, { stream });
    expect(actual).toEqual(expected);
  });
});
