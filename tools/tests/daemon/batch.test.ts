import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { hasTool } from 'stripline/testing';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { plugIn } from '../cable.fixture.ts';
import { contentsOf, daemonIn, sample, writeOperation, writeSamples } from '../daemon.fixture.ts';
import { scratchFolder } from '../product.fixture.ts';

const folder = scratchFolder();
const at = (...names) => join(folder, ...names);
const daemon = daemonIn(folder);
const { json, call } = daemon;
const codesOf = ({ items }) => items.map(({ state, error }) => error?.code ?? state);

beforeAll(async () => {
  writeSamples(at('six'), 6, (index) => index);
  await daemon.start('--workers=2');
});
afterAll(() => daemon.stop());

test('a corrupt input fails alone, and retry runs only that', async () => {
  writeSamples(at('scans'), 3);
  writeFileSync(at('scans/1.pgm'), sample(1).subarray(0, 40));
  const { status, job } = await json('batch', 'median', 'scans', '-o', 'clean', '--wait');
  expect({ status, ...job }).toMatchObject({ status: 1, state: 'failed', done: 2, failed: 1 });
  expect(job.items[1].error.message).toContain('1.pgm');
  expect(readdirSync(at('clean'))).toEqual(['0.png', '2.png']);

  writeFileSync(at('scans/1.pgm'), sample(1));
  rmSync(at('clean/0.png'));
  expect(await json('jobs', 'retry', job.id)).toMatchObject({ status: 0 });
  expect(await json('jobs', 'wait', job.id)).toMatchObject({ status: 0, job: { done: 3 } });
  expect(readdirSync(at('clean'))).toEqual(['1.png', '2.png']);

  await json('run', 'median', 'scans/1.pgm', '-o', 'alone.png');
  expect(readFileSync(at('clean/1.png'))).toEqual(readFileSync(at('alone.png')));
});

test('a manifest gives an item its inputs and its output', async () => {
  writeFileSync(at('pairs.csv'), 'first;second;flow\r\nsix/0.pgm;six/1.pgm;a/b.npy\r\n');
  const { job } = await json(
    'batch',
    'optical-flow',
    '--manifest=pairs.csv',
    '--output=flows',
    '--wait',
  );
  expect(job.items).toMatchObject([{ state: 'done', output: at('flows/a/b.npy') }]);
});

test('a batch that would lose a file is refused before it starts', async () => {
  const before = contentsOf(at('six'));
  await expect(daemon.submit('box', 'six', 'six')).rejects.toThrow('would overwrite the input');
  writeSamples(at('twins'), 1);
  const twins = { inputs: ['six', 'twins'] };
  await expect(daemon.submit('box', '', 'never', twins)).rejects.toThrow('would both be written');
  expect(contentsOf(at('six'))).toEqual(before);
  expect(existsSync(at('never'))).toBe(false);
});

test('an op that throws, exits, hangs or eats memory fails its own item', async () => {
  const op = writeOperation(
    folder,
    'unruly',
    `if (first === 1) throw new Error('no good');
     if (first === 2) process.exit(7);
     while (first === 3);
     for (const hoard = []; first === 4; ) hoard.push(Buffer.alloc(1 << 24, 1))`,
  );
  const limits = { timeLimit: 8, memoryLimit: 400, retries: 1 };
  const job = await daemon.ended(await daemon.submit(op, 'six', 'unruly', { limits }));
  const faults = ['op-failed', 'op-crashed', 'time-limit', 'memory-limit'];
  expect(codesOf(job)).toEqual(['done', ...faults, 'done']);
  expect(job.items.map(({ attempts }) => attempts)).toEqual([1, 1, 2, 1, 2, 1]);
  expect(readdirSync(at('unruly'))).toEqual(['0.pgm', '5.pgm']);
});

test('a single run passes a stuck batch, and cancel stops that', async () => {
  const id = await daemon.submit(writeOperation(folder, 'stuck', 'for (;;);'), 'six', 'stuck');
  await daemon.until(id, ({ running }) => running === 2);
  expect(await json('run', 'box', 'six/0.pgm', '-o', 'one.png')).toMatchObject({ via: 'daemon' });
  expect(await json('jobs', 'remove', id)).toMatchObject({ error: { code: 'job-running' } });

  const { status, job } = await json('jobs', 'cancel', id);
  expect([status, job.running, ...new Set(codesOf(job))]).toEqual([0, 0, 'cancelled']);
  expect(await json('jobs', 'wait', id)).toMatchObject({ status: 1, job: { state: 'cancelled' } });
});

test.skipIf(!existsSync('/dev/full'))('a full disk stops the job, and loses nothing', async () => {
  const plugin = `
    import { existsSync } from 'node:fs';
    import { writeFile } from 'node:fs/promises';
    import { defineFormat, definePlugin, imageKind } from 'stripline/sdk';
    const write = ({ data }, { path }) =>
      writeFile(data[0] >= 3 && existsSync('is-full') ? '/dev/full' : path, data);
    const formats = [defineFormat({ name: 'bare', kind: imageKind, extensions: ['.bare'], write })];
    export default definePlugin({ name: 'bare', apiVersion: 1, formats });`;
  writeFileSync(at('bare.ts'), plugin);
  writeFileSync(at('is-full'), '');
  const id = await daemon.submit('copy', 'six', 'bare', { ext: 'bare', plugins: ['bare.ts'] });
  const stopped = await daemon.ended(id);
  expect(stopped).toMatchObject({ state: 'failed', failed: 0, error: { code: 'disk-full' } });

  rmSync(at('is-full'));
  await daemon.ask('POST', `/v1/jobs/${id}/retry`);
  expect(await daemon.ended(id)).toMatchObject({ state: 'done', done: 6, error: null });
  expect(readdirSync(at('bare'))).toHaveLength(6);
});

describe('names and messages stay text', () => {
  const name = '=1+1,"a"\n\u{1b}[2J';
  let id;

  beforeAll(async () => {
    writeSamples(at('odd'), 1, () => 9);
    writeFileSync(at('odd', `${name}.pgm`), sample(0, 1));
    const body = `if (first === 1) throw new Error(${JSON.stringify(name)})`;
    id = await daemon.submit(writeOperation(folder, 'picky', body), 'odd', 'picked');
    await daemon.ended(id);
  });

  test("in an export, with each item's figures", async () => {
    await call('jobs', 'export', id, '-o', 'job.csv');
    const rows = parse(readFileSync(at('job.csv')), { columns: true });
    expect(rows).toMatchObject([
      { input: at('odd', `${name}.pgm`), state: 'failed', code: 'op-failed' },
      { state: 'done', backend: 'host', 'result.first': '9' },
    ]);
    const { job } = await json('jobs', 'export', id);
    expect(job.items[1]).toMatchObject({ result: { first: 9 } });
  });

  test('on a terminal, and in the log', async () => {
    expect((await call('jobs', 'show', id)).stdout).toContain('=1+1,"a"\\n\\u001b[2J.pgm');
    const { lines } = await json('daemon', 'logs');
    expect(lines.map((line) => JSON.parse(line).msg).join()).toContain(name);
  });
});

test.skipIf(!hasTool('socat'))('a board and the cores share a job', async () => {
  const cable = await plugIn(folder);
  try {
    await json('board', 'add', 'left', '--port', cable.path);
    writeSamples(at('many'), 40);
    const shared = await daemon.ended(await daemon.submit('sobel', 'many', 'shared'));
    const options = { backend: 'reference' };
    await daemon.ended(await daemon.submit('sobel', 'many', 'defined', { options }));
    expect(new Set(shared.items.map(({ backend }) => backend))).toEqual(new Set(['board', 'cpu']));
    expect(contentsOf(at('shared'))).toEqual(contentsOf(at('defined')));
  } finally {
    cable.pull();
  }
});
