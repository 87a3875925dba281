import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ask, daemonIn, writeSamples } from '../daemon.fixture.ts';
import { scratchFolder } from '../product.fixture.ts';

const folder = scratchFolder();
const daemon = daemonIn(folder);
const run = { folder, op: 'box', inputs: ['in/0.pgm'], outputs: { output: 'out.png' } };

function onPort(method, path, body, headers) {
  const authorization = `Bearer ${daemon.token}`;
  return ask(daemon.url, method, path, { body, headers: { authorization, ...headers } });
}

beforeAll(async () => {
  writeSamples(join(folder, 'in'), 3);
  await daemon.start('--port=0');
});
afterAll(() => daemon.stop());

test('the schema has every route, and ops have theirs', async () => {
  const { paths } = await onPort('GET', '/v1/openapi.json');
  const routes = ['ops', 'runs', 'jobs', 'jobs/{id}', 'boards', 'events', 'health'];
  expect(Object.keys(paths)).toEqual(expect.arrayContaining(routes.map((each) => `/v1/${each}`)));
  const { ops } = await onPort('GET', '/v1/ops');
  expect(ops.find(({ name }) => name === 'box').params.properties).toHaveProperty('size');
});

test('a run answers with its report, or with a coded error', async () => {
  expect(await onPort('POST', '/v1/runs', run)).toMatchObject({ status: 200, via: 'daemon' });
  expect(await onPort('POST', '/v1/runs', { ...run, params: { size: -1 } })).toMatchObject({
    status: 400,
    error: { message: expect.stringContaining('--size') },
  });
  expect(await onPort('POST', '/v1/runs', { ...run, inputs: 3 })).toMatchObject({ status: 400 });
  expect(await onPort('GET', '/v1/jobs/none')).toMatchObject({ status: 404 });
});

test('events follow a job to its end, and metrics count it', async () => {
  const headers = { authorization: `Bearer ${daemon.token}`, accept: 'text/event-stream' };
  const events = await fetch(`${daemon.url}/v1/events`, { headers });
  const id = await daemon.submit('box', 'in', 'boxed');
  let heard = '';
  for await (const text of events.body.pipeThrough(new TextDecoderStream())) {
    heard += text;
    if (heard.includes(`"id":"${id}","op":"box","state":"done"`)) break;
  }
  expect(heard).toContain('event: boards');
  const { text } = await onPort('GET', '/metrics');
  expect(text).toContain('stripline_item_attempts_total{outcome="done",backend="cpu"} 3\n');
});

test.each([
  [401, { authorization: '' }],
  [401, { authorization: 'Bearer wrong' }],
  [403, { host: 'elsewhere.example' }],
  [403, { origin: 'http://elsewhere.example' }],
  [403, { origin: 'null' }],
])('the port answers %i to %j', async (status, headers) => {
  expect(daemon.url).toMatch(/^http:\/\/127\.0\.0\.1:/);
  for (const path of ['/v1/health', '/metrics']) {
    expect(await onPort('GET', path, undefined, headers)).toMatchObject({ status });
  }
});

test('a body has a limit', async () => {
  const headers = { 'content-type': 'application/json', 'content-length': 5 << 20 };
  expect(await onPort('POST', '/v1/runs', undefined, headers)).toMatchObject({ status: 413 });
});

test('a request on the port loads no code, and one on the socket may', async () => {
  const mark = join(folder, 'was-loaded');
  const code = `require('node:fs').writeFileSync(${JSON.stringify(mark)}, '')`;
  const installed = join(folder, 'other/node_modules/stripline-plugin-own');
  mkdirSync(installed, { recursive: true });
  writeFileSync(join(installed, 'package.json'), '{ "stripline": { "plugin": "own.ts" } }');
  for (const place of [folder, installed]) writeFileSync(join(place, 'own.ts'), code);

  for (const change of [{ op: 'own.ts' }, { op: 'box | own.ts' }, { plugins: ['own.ts'] }]) {
    for (const route of ['runs', 'jobs', 'explanations']) {
      const answer = await onPort('POST', `/v1/${route}`, { ...run, ...change });
      expect(answer).toMatchObject({ status: 403 });
    }
  }
  await onPort('POST', '/v1/ops', { folder: join(folder, 'other') });
  expect(existsSync(mark)).toBe(false);

  await daemon.ask('POST', '/v1/ops', { folder: join(folder, 'other') });
  expect(existsSync(mark)).toBe(true);
});

test('the systemd unit runs this command for this home', async () => {
  const { unit } = await daemon.json('daemon', 'unit');
  expect(unit).toMatch(/^ExecStart=.*stripline\.js" "daemon" "start" "--foreground"$/m);
  expect(unit).toContain(`Environment="STRIPLINE_HOME=${daemon.env.STRIPLINE_HOME}"`);
});
