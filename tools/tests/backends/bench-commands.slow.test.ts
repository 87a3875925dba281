// A day at the bench, on the command line, with virtual boards behind pseudo-terminals.

import { mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { open } from 'stripline';
import { hasTool, Random } from 'stripline/testing';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { plugIn } from '../cable.fixture.ts';
import { commandIn, scratchFolder } from '../product.fixture.ts';

const folder = scratchFolder();
const { call, json } = commandIn(folder);
const run = (...words) => json('run', 'sobel', 'in.png', '-o', 'out.png', '--verify', ...words);

beforeAll(async () => {
  const lab = await open({ daemon: false });
  await lab.write(join(folder, 'in.png'), new Random(2).image({ width: 160, height: 120 }));
  await lab.write(join(folder, 'tiny.png'), new Random(2).image({ width: 8, height: 6 }));
});

test('doctor and board list answer on any machine', async () => {
  const { findings } = await json('doctor');
  expect(findings.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['USB bus', 'ECP5 tools', 'openFPGALoader']),
  );
  expect(findings.filter(({ state, fix }) => state !== 'ok' && !fix)).toEqual([]);
  expect(await json('board', 'list')).toMatchObject({ status: 0, boards: [] });
  expect(await json('board', 'info')).toMatchObject({ status: 3, error: { code: 'no-board' } });
});

test('a link trace decodes to the conversation', async () => {
  const { board } = await run('--board', 'sim', '--link-trace', 'link.jsonl');
  const { frames } = await json('board', 'trace', 'link.jsonl');
  const sent = frames.filter(({ to }) => to === 'board');
  const job = sent.slice(sent.findLastIndex(({ kind }) => kind === 'RESET'));
  expect([sent[0].kind, frames.find(({ to }) => to === 'host').kind]).toEqual([
    'HELLO',
    'DESCRIPTION',
  ]);
  expect(job.reduce((total, { fields }) => total + (fields.pixels ?? 0), 0)).toBe(
    board.payloadBytesSent,
  );
  expect(await json('board', 'trace', 'in.png')).toMatchObject({
    status: 2,
    error: { code: 'bad-trace' },
  });
});

test("a VCD holds the overlay's own signals, and counts the clocks that the board reported", async () => {
  const { board } = await json(
    'run',
    'sobel',
    'tiny.png',
    '-o',
    'out.png',
    '--board',
    'sim',
    '--vcd',
    'waves.vcd',
  );
  const waves = readFileSync(join(folder, 'waves.vcd'), 'utf8');
  const [, code] = /\$var wire 32 (\S+) cycles \$end/.exec(waves);
  const values = [...waves.matchAll(new RegExp(`^b([01]+) ${code}$`, 'gm'))];
  expect(waves).toContain('$scope module sequencer $end');
  expect(Number.parseInt(values.at(-1)[1], 2)).toBe(board.cycles);
});

describe.skipIf(!hasTool('socat'))('with two boards', () => {
  const cables = {};
  const plug = async (alias) => {
    mkdirSync(join(folder, alias), { recursive: true });
    cables[alias] = await plugIn(join(folder, alias));
  };
  beforeAll(() => Promise.all(['left', 'right'].map(plug)));
  afterAll(() => Object.values(cables).forEach((cable) => cable.pull()));

  test('one that has been added is used, and the other is never written to', async () => {
    let strayBytes = 0;
    cables.right.toBoard.on('data', ({ length }) => (strayBytes += length));
    expect(await json('board', 'add', 'left', '--port', cables.left.path)).toMatchObject({
      status: 0,
      warnings: [],
    });
    expect((await run()).board).toMatchObject({ id: 'left', baud: 6_000_000 });
    expect(strayBytes).toBe(0);
  });

  test('info, selftest, poke and peek talk to it', async () => {
    expect((await json('board', 'info')).board).toMatchObject({
      profile: 'icebreaker',
      clockMhz: 24,
      engines: [{ name: 'pipeline' }],
    });
    const { passed, tests } = await json('board', 'selftest', 'left');
    expect([passed, tests.length]).toEqual([true, 5]);
    await call('board', 'poke', 'left', 'last-row', '0x1a4');
    expect(await json('board', 'peek', 'left', '1')).toMatchObject({
      engine: 'pipeline',
      value: 420,
    });
    expect((await json('board', 'peek', 'left', 'nothing')).error.hint).toContain('lastRow');
  });

  test('fastest leaves a serial board for the CPU, and gives both times', async () => {
    const [{ backend, reason }] = (await run('--backend', 'fastest')).placement;
    expect([backend, reason]).toEqual(['cpu', expect.stringMatching(/estimated cpu .* board/)]);
  });

  test("both share a job, and one takes over when the other's cable is pulled", async () => {
    await call('board', 'add', 'right', '--port', cables.right.path);
    const { shares } = (await run()).board;
    expect(Math.min(shares.left, shares.right)).toBeGreaterThan(4000);

    let seen = 0;
    cables.right.toBoard.on('data', ({ length }) => (seen += length) > 5000 && cables.right.pull());
    const report = await run('--backend', 'board');
    expect(report).toMatchObject({
      verified: true,
      warnings: [expect.stringContaining('other boards took its strips')],
    });
  });

  test('a board that has gone is passed over in silence, and used again when it returns', async () => {
    expect(await run()).toMatchObject({ board: { id: 'left' }, warnings: [] });
    expect((await json('board', 'monitor', 'right')).samples).toMatchObject([
      { fault: expect.stringContaining('not attached') },
    ]);
    await plug('right');
    expect((await json('board', 'monitor', 'right')).samples).toMatchObject([{ badFrames: 0 }]);
    await call('board', 'remove', 'left');
    expect((await run()).board.id).toBe('right');
  });
});
