// Registration through the whole product: the manual's commands, and several boards.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { open } from 'stripline';
import { volumeKind as kind } from 'stripline/plugins/registration';
import { afterAll, describe, expect, test } from 'vitest';
import { generateSamples } from '../../../examples/samples/index.mjs';
import { phantom } from '../../../examples/samples/phantom.mjs';
import { writeVolumes } from '../../../examples/samples/volumes.mjs';
import { blockOf, commandsOf } from '../manual.fixture.ts';
import { commandIn, node, ROOT, scratchFolder } from '../product.fixture.ts';

const folder = scratchFolder();
const { json, env } = commandIn(folder);
const lab = await open({ daemon: false });
afterAll(() => lab.close());
const read = (name) => lab.read(join(folder, name), { kind });

describe('the manual', () => {
  const page = 'docs/registration.md';

  test('its commands carry labels from one head to the other', async () => {
    await generateSamples(folder, [writeVolumes]);
    const reports = [];
    for (const words of commandsOf(page)) reports.push(await json(...words));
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
      [
        '--input-type=module',
        '-e',
        `process.chdir(${JSON.stringify(folder)});${blockOf(page, 'js')}`,
      ],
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
