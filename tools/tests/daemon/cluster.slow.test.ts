import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { hasTool } from 'stripline/testing';
import { afterAll, beforeAll, describe, expect, test, vi } from 'vitest';
import { contentsOf, daemonIn, writeOperation, writeSamples } from '../daemon.fixture.ts';
import { scratchFolder } from '../product.fixture.ts';

const folder = scratchFolder();
const inputs = join(folder, 'in');
const [first, second] = ['first', 'second'].map((name) => daemonIn(join(folder, name)));
const nameOf = ({ pid }) => `${hostname()}:${pid}`;
const workersOf = ({ items }) => new Set(items.map(({ worker }) => worker).filter(Boolean));

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** A Redis that keeps nothing on disk, so that a restart loses all it had. */
async function startRedis(port) {
  const flags = ['--port', `${port}`, '--bind', '127.0.0.1', '--save', ''];
  const server = spawn('redis-server', flags, { cwd: folder });
  for await (const line of createInterface({ input: server.stdout })) {
    if (line.includes('Ready to accept')) break;
  }
  server.stdout.resume();
  return server;
}

/** A job whose items wait until `release` is called. */
async function submitHeld(name) {
  const mark = join(folder, `${name}-released`);
  const body = `while (!require('node:fs').existsSync(${JSON.stringify(mark)})) await pause(20)`;
  const id = await first.submit(writeOperation(folder, name, body), inputs, join(folder, name));
  await first.until(id, (job) => workersOf(job).size === 2);
  return { id, release: () => writeFileSync(mark, '') };
}

async function expectAllDone(id, name) {
  const job = await first.ended(id);
  expect(job).toMatchObject({ state: 'done', done: 12 });
  expect(contentsOf(join(folder, name))).toEqual(contentsOf(inputs));
  return job;
}

describe.skipIf(!hasTool('redis-server'))('two daemons on one Redis', () => {
  let [port, redis] = [];
  const start = (daemon) => daemon.start('--workers=1', `--redis=redis://127.0.0.1:${port}`);

  beforeAll(async () => {
    writeSamples(inputs, 12);
    port = await freePort();
    redis = await startRedis(port);
    await Promise.all([start(first), start(second)]);
  });
  afterAll(async () => {
    await Promise.all([first.stop(), second.stop()]);
    redis.kill();
  });

  test('share a job', async () => {
    const { id, release } = await submitHeld('shared');
    release();
    const job = await expectAllDone(id, 'shared');
    expect(workersOf(job)).toEqual(new Set([nameOf(first), nameOf(second)]));
  });

  test('lose nothing with Redis, and share again when it is back', async () => {
    const { id, release } = await submitHeld('alone');
    redis.kill('SIGKILL');
    await first.until(id, ({ error }) => error?.code === 'redis-unavailable');
    release();
    await expectAllDone(id, 'alone');

    redis = await startRedis(port);
    const isWell = async (daemon) => !(await daemon.ask('GET', '/v1/health')).hindrance;
    await vi.waitUntil(async () => (await isWell(first)) && isWell(second), 60_000);
  });

  test('a peer leaves alone the items that it has no plugin for', async () => {
    await first.json('plugin', 'add', writeOperation(folder, 'homely', 'await pause(50)'));
    const id = await first.submit('homely', inputs, join(folder, 'homely'));
    expect(workersOf(await expectAllDone(id, 'homely'))).toEqual(new Set([nameOf(first)]));
  });

  test('a daemon that dies is followed by one on the same Redis', async () => {
    const { id, release } = await submitHeld('handed');
    process.kill(first.pid, 'SIGKILL');
    expect(await first.start('--workers=1')).toMatchObject({ redis: `redis://127.0.0.1:${port}` });
    release();
    await expectAllDone(id, 'handed');
  });

  test("take over a dead peer's items", async () => {
    const { id, release } = await submitHeld('orphans');
    process.kill(second.pid, 'SIGKILL');
    release();
    expect(workersOf(await expectAllDone(id, 'orphans'))).toEqual(new Set([nameOf(first)]));
  });
});

test('with the Redis of its settings away, a daemon starts and works alone', async () => {
  const lone = daemonIn(join(folder, 'away'));
  mkdirSync(join(folder, 'away/home'));
  const settings = { redis: `redis://127.0.0.1:${await freePort()}` };
  writeFileSync(join(folder, 'away/home/settings.json'), JSON.stringify(settings));
  writeSamples(join(folder, 'away/in'), 2);
  const { job } = await lone.json('batch', 'copy', 'in', '-o', 'out', '--wait');
  await lone.stop();
  expect(job).toMatchObject({ state: 'done', done: 2 });
});

test('a Redis that does not answer stops the start, and its password is not shown', async () => {
  const lone = daemonIn(join(folder, 'lone'));
  const address = `127.0.0.1:${await freePort()}`;
  const { status, error } = await lone.json(
    'daemon',
    'start',
    `--redis=redis://:secret@${address}`,
  );
  expect([status, error.code]).toEqual([3, 'redis-unavailable']);
  expect(error.message).toContain(`redis://${address}`);
  expect(JSON.stringify([error, await lone.json('daemon', 'logs')])).not.toContain('secret');
  expect(existsSync(join(folder, 'lone/home/run/daemon.sock'))).toBe(false);
});
