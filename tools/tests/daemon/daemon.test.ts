import { existsSync, mkdirSync, readdirSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { open } from 'stripline';
import { hasTool, Random } from 'stripline/testing';
import { afterAll, beforeAll, expect, test, vi } from 'vitest';
import { plugIn } from '../cable.fixture.ts';
import { daemonIn } from '../daemon.fixture.ts';
import { commandIn, scratchFolder } from '../product.fixture.ts';

const folder = scratchFolder();
const { json, env } = commandIn(folder);
const image = new Random(7).image({ width: 64, height: 48 });
let daemon;

beforeAll(async () => {
  await (await open({ daemon: false })).write(join(folder, 'in.png'), image);
  [daemon] = await Promise.all([json('daemon', 'start'), json('daemon', 'start')]);
});
afterAll(() => json('daemon', 'stop'));

function runOwn(body) {
  const definition = `{ name: 'own', summary: 'Own', inputs: [], outputs: [], run() { ${body} } }`;
  writeFileSync(
    join(folder, 'own.ts'),
    `import { defineOperation } from 'stripline/sdk'; export default defineOperation(${definition});`,
  );
  return json('run', 'own.ts');
}

test('one daemon runs per home, on a private socket', async () => {
  expect(await json('daemon', 'start')).toEqual(daemon);
  expect(statSync(dirname(daemon.socket)).mode & 0o777).toBe(0o700);
});

test("jobs run through it in the client's folder, and errors keep their status", async () => {
  expect(await json('run', 'box', 'in.png', '-o', 'out.png')).toMatchObject({
    status: 0,
    via: 'daemon',
  });
  expect(await json('run', 'box', 'gone.png', '-o', 'out.png')).toMatchObject({
    status: 2,
    error: { code: 'file-missing' },
  });
  expect((await json('daemon', 'logs')).lines.join()).toContain('"op":"box"');
});

test('operations run in a child, are read afresh, and crash alone', async () => {
  expect((await runOwn('return { result: { parent: process.ppid } }')).result).toEqual({
    parent: daemon.pid,
  });
  expect(await runOwn('process.exit(9)')).toMatchObject({
    status: 1,
    error: { code: 'op-crashed' },
  });
  expect((await runOwn('return { result: { edited: true } }')).result).toEqual({ edited: true });
});

test.skipIf(!hasTool('socat'))('commands and programs take turns at a board', async () => {
  const cable = await plugIn(folder);
  vi.stubEnv('STRIPLINE_HOME', env.STRIPLINE_HOME);
  const lab = await open();
  try {
    const flags = ['--backend=board', '--board', cable.path, '--verify'];
    const runs = await Promise.all([
      ...['box', 'sobel'].map((op) => json('run', op, 'in.png', '-o', `${op}.png`, ...flags)),
      lab.run('median', [image], {}, { backend: 'board', board: cable.path, verify: true }),
    ]);
    expect(runs.map(({ verified, board }) => [verified, board.retries])).toEqual([
      [true, 0],
      [true, 0],
      [true, 0],
    ]);
  } finally {
    await lab.close();
    vi.unstubAllEnvs();
    cable.pull();
  }
});

test('a killed daemon takes its busy child with it, and its socket blocks nothing', async () => {
  const beats = join(folder, 'beats');
  const body = `const { writeFileSync } = require('node:fs'); process.kill(process.ppid, 'SIGKILL');
    for (const end = Date.now() + 60_000; Date.now() < end; ) writeFileSync('beats', '.');`;
  expect(await runOwn(body)).toMatchObject({ error: { code: 'daemon-lost' } });
  await vi.waitUntil(
    () => existsSync(beats) && Date.now() - statSync(beats).mtimeMs > 1000,
    30_000,
  );
  await vi.waitUntil(async () => !(await json('daemon', 'status')).running, 30_000);
  expect(await json('run', 'box', 'in.png', '-o', 'out.png')).toMatchObject({ via: 'process' });
  expect(await json('daemon', 'start')).toMatchObject({ running: true });
  expect(await json('daemon', 'stop')).toMatchObject({ status: 0, running: false });
});

test('a daemon that stops in mid-run leaves no draft, even behind a link', async () => {
  const own = daemonIn(join(folder, 'stopping'));
  const at = (name) => join(folder, 'stopping', name);
  const source = `
    import { defineOperation, rowsKind } from 'stripline/sdk';
    async function* endless() {
      yield [[1]];
      await new Promise((resolve) => setTimeout(resolve, 600_000));
    }
    export default defineOperation({
      name: 'endless', summary: 'For a test', inputs: [],
      outputs: [{ name: 'output', kind: rowsKind }],
      run: () => ({ output: endless() }),
    });`;
  writeFileSync(at('endless.ts'), source);
  mkdirSync(at('real'));
  writeFileSync(at('real/rows.csv'), '');
  symlinkSync(at('real/rows.csv'), at('rows.csv'));
  await own.start();
  const request = { folder: at(''), op: 'endless.ts', outputs: { output: 'rows.csv' } };
  const running = own.ask('POST', '/v1/runs', request).catch(() => undefined);
  await vi.waitUntil(() => readdirSync(at('real')).length > 1, 60_000);
  await own.stop();
  await running;
  expect(readdirSync(at('real'))).toEqual(['rows.csv']);
});
