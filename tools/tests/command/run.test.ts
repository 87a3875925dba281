import { readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { open } from 'stripline';
import { hasCompiler, hasTool, Random } from 'stripline/testing';
import { describe, expect, test } from 'vitest';
import { plugIn } from '../cable.fixture.ts';
import { commandIn, ENTRY, node, ROOT, scratchFolder } from '../product.fixture.ts';

const folder = scratchFolder();
const { call, json, env } = commandIn(folder);
const lab = await open({ daemon: false });
const image = new Random(6).image({ width: 160, height: 120 });
await lab.write(join(folder, 'in.png'), image);

const put = (name, text) => writeFileSync(join(folder, name), text);
const pixels = (name) => lab.read(join(folder, name));

test('run writes what the library computes, and says where it ran', async () => {
  const report = await json(
    'run',
    'convolve',
    'in.png',
    '--bias',
    '-9',
    '-o',
    'out.npy',
    '--kernel=-1,3',
    '--verify',
  );
  expect(report).toMatchObject({
    status: 0,
    via: 'process',
    verified: true,
    outputs: [expect.stringMatching(/out\.npy$/)],
  });
  expect(report.placement).toMatchObject([
    { backend: 'cpu', reason: expect.stringContaining('no board') },
  ]);
  expect(await pixels('out.npy')).toEqual(
    (await lab.run('convolve', [image], { kernel: [[-1, 3]], bias: -9 })).output,
  );
});

test('help comes from the schema', async () => {
  const { stdout } = await call('run', 'threshold', '--help');
  expect(stdout).toMatch(/--level <0\.\.65535> +Pixels above this pass \(default 127\)/);
  expect((await json('ops')).ops.find(({ name }) => name === 'erode').plugin).toBe('morphology');
});

test("a user's pipeline file runs from anywhere, on the board too", async () => {
  const words = ['in.png', '-o', 'rims.png', '--level', '9', '--board', 'sim', '--verify'];
  const report = await json('run', join(ROOT, 'examples/outline.ts'), ...words);
  expect(report).toMatchObject({ status: 0, op: 'outline', verified: true, board: { id: 'sim' } });
});

test('a broken plugin is a warning, and what a plugin logs stays out of the JSON', async () => {
  put('broken.js', 'throw new Error("no licence")');
  put(
    'count.js',
    `import { defineOperation, z } from 'stripline/sdk';
    console.log('hello');
    export default defineOperation({ name: 'count', summary: 'Counts', inputs: ['images...'], outputs: [],
      params: z.object({ loud: z.boolean().default(true), origin: z.tuple([z.int(), z.int()]) }),
      run: ({ images }, params) => ({ result: { count: images.length, ...params } }) });`,
  );
  const report = await json(
    'run',
    'count',
    'in.png',
    '--no-loud',
    'in.png',
    '--origin',
    '-1,2',
    '--plugin',
    'broken.js',
    '--plugin=count.js',
  );
  expect(report.result).toEqual({ count: 2, loud: false, origin: [-1, 2] });
  expect(report.warnings).toEqual(['broken.js did not load: no licence.']);
});

test.each([
  [2, 'Did you mean "gaussian"', 'gausian in.png'],
  [2, '--size must be odd', 'gaussian in.png --size 4'],
  [2, '--size must be a number', 'gaussian in.png --size big'],
  [2, 'Did you mean --sigma', 'gaussian in.png --sigam 1'],
  [2, '--threads must be a number', 'gaussian in.png --threads many'],
  [2, 'gone.png does not exist', 'gaussian gone.png'],
  [2, '.npy', 'sobel in.png --emit x'],
  [2, 'makes no preview', 'harris in.png --emit response --preview p.png'],
  [3, 'no board is attached', 'gaussian in.png --backend board'],
  [3, 'is not a serial port', 'gaussian in.png --backend board --board in.png'],
])('exit %i, saying %s, and the old output stays', async (status, message, words) => {
  put('kept.png', 'precious');
  const run = await call('run', ...words.split(' '), '-o', 'kept.png');
  expect(run).toMatchObject({ status, stdout: '', stderr: expect.stringContaining(message) });
  expect(run.stderr.trim().split('\n')).toHaveLength(2);
  expect(readFileSync(join(folder, 'kept.png'), 'utf8')).toBe('precious');
  expect(readdirSync(folder).filter((name) => name.startsWith('.'))).toEqual([]);
});

test.each([
  ['new Promise(() => {})', 'without finishing'],
  ["new Promise(() => setTimeout(() => { throw new Error('late') }))", 'late'],
  ['({ result: { count: 1n } })', 'is not JSON'],
])('an op that returns %s still gets one JSON error', async (body, message) => {
  put(
    'odd.ts',
    `import { defineOperation } from 'stripline/sdk';
    export default defineOperation({ name: 'odd', summary: 'Odd', inputs: [], outputs: [], run: () => ${body} });`,
  );
  expect(await json('run', 'odd.ts')).toMatchObject({
    status: 1,
    error: { message: expect.stringContaining(message) },
  });
});

test('Ctrl-C while writing leaves no draft', async () => {
  put(
    'slow.ts',
    `import { writeFileSync } from 'node:fs';
    import { definePlugin, imageKind } from 'stripline/sdk';
    const write = (_, { path }) => new Promise((resolve) => {
      writeFileSync(path, 'half');
      process.kill(process.pid, 'SIGINT');
      setTimeout(resolve, 60_000);
    });
    export default definePlugin({ name: 'slow', apiVersion: 1, formats: [{ name: 'Slow', kind: imageKind, extensions: ['.slow'], write }] });`,
  );
  expect(
    (await call('run', 'copy', 'in.png', '-o', 'out.slow', '--plugin', 'slow.ts')).status,
  ).toBe('SIGINT');
  expect(readdirSync(folder).filter((name) => name.endsWith('.slow'))).toEqual([]);
});

test.skipIf(!hasCompiler())('a damaged library in the cache is built again', async () => {
  const cache = join(folder, 'cache');
  const words = [ENTRY, 'run', 'box', 'in.png', '-o', 'out.npy', '--tier', 'native', '--verify'];
  const run = () => node(words, { cwd: folder, env: { ...env, STRIPLINE_CACHE: cache } });
  await run();
  const library = readdirSync(join(cache, 'native')).find((name) => name.endsWith('.so'));
  truncateSync(join(cache, 'native', library), 3000);
  expect((await run()).status).toBe(0);
});

test('bad usage is JSON too', async () => {
  expect(await json('daemon', 'strat')).toMatchObject({ status: 2, error: { code: 'bad-usage' } });
});

describe.skipIf(!hasTool('socat'))('over a pseudo-terminal', () => {
  test('one board takes job after job, and a pulled cable is exit 3', async () => {
    const cable = await plugIn(folder);
    const onBoard = (op) =>
      json(
        'run',
        op,
        'in.png',
        '-o',
        'out.npy',
        '--backend=board',
        '--board',
        cable.path,
        '--verify',
      );
    try {
      expect(await onBoard('gaussian')).toMatchObject({
        status: 0,
        board: { payloadBytesSent: 19_200 },
      });
      expect(await onBoard('sobel')).toMatchObject({ status: 0, verified: true });
      let sent = 0;
      cable.toBoard.on('data', (bytes) => (sent += bytes.length) > 8000 && cable.pull());
      expect(await onBoard('median')).toMatchObject({ status: 3, error: { code: 'board-lost' } });
    } finally {
      cable.pull();
    }
  });
});

test("the README's demo finds equal bytes", async () => {
  const demo = await node([join(ROOT, 'examples/corners.mjs'), 'in.png', 'marked.png'], {
    env: { ...process.env, INIT_CWD: folder },
  });
  expect(demo).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('The bytes are equal.'),
  });
  expect(await pixels('marked.png')).toMatchObject({ width: 160, channels: 3 });
});
