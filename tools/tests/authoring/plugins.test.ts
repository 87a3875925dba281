import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { globSync } from 'tinyglobby';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { daemonIn, sample } from '../daemon.fixture.ts';
import { ROOT, scratchFolder } from '../product.fixture.ts';

const scratch = scratchFolder();

/** A folder with a home of its own, and an image whose first pixel is 10. */
function placeNamed(name) {
  const folder = join(scratch, name);
  const write = (file, text) => {
    mkdirSync(dirname(join(folder, file)), { recursive: true });
    writeFileSync(join(folder, file), text);
  };
  const install = (short, source) => {
    const root = `node_modules/stripline-plugin-${short}`;
    write(`${root}/package.json`, '{ "stripline": { "plugin": "index.ts" } }');
    write(`${root}/index.ts`, source);
  };
  write('in.pgm', sample(1, 10));
  return Object.assign(daemonIn(folder), { folder, write, install });
}

function source(name, { op = name, api = 1, needs = [], level = 1, before = '' } = {}) {
  return `import { defineOperation, definePlugin } from 'stripline/sdk';
    ${before}
    const operation = defineOperation({
      name: '${op}', summary: 'For a test', inputs: ['image'], outputs: [],
      needs: ${JSON.stringify(needs)},
      run: ({ image }) => ({ result: { level: image.data[0] + ${level} } }),
    });
    export default definePlugin({ name: '${name}', apiVersion: ${api}, operations: [operation] });`;
}

test('each kind of broken plugin is listed with its file and cause, and the rest work', async () => {
  const { install, json } = placeNamed('broken');
  const broken = {
    typo: [`${source('typo')} }`, /Unexpected|ParseError/],
    throws: [source('throws', { before: "throw new Error('no licence');" }), /no licence/],
    spins: [source('spins', { before: 'for (;;);' }), /still loading/],
    exits: [source('exits', { before: 'process.exit(4);' }), /status 4/],
    shapeless: ['export default { name: "shapeless", apiVersion: 1, formats: 3 };', /formats/],
    future: [source('future', { api: 99 }), /apiVersion: is 99/],
    imports: [source('imports', { before: "import 'not-installed';" }), /not-installed/],
    needy: [source('needy', { needs: ['absent'] }), /"absent"/],
    hen: [source('hen', { needs: ['egg'] }), /egg/],
    egg: [source('egg', { needs: ['hen'] }), /hen/],
    rival: [source('filters', { op: 'other' }), /"filters"/],
  };
  for (const [name, [text]] of Object.entries(broken)) install(name, text);
  install('sound', source('sound'));

  const { plugins } = await json('plugin', 'list');
  const failed = plugins.filter(({ state }) => state === 'failed');
  const causes = failed.map(({ path, error }) => [/plugin-(\w+).index\.ts$/.exec(path)[1], error]);
  const expected = Object.entries(broken).map(([name, [, why]]) => [
    name,
    expect.stringMatching(why),
  ]);
  expect(Object.fromEntries(causes)).toEqual(Object.fromEntries(expected));
  expect(await json('run', 'sound', 'in.pgm')).toMatchObject({ status: 0, result: { level: 11 } });
});

test('a mistake names the plugin that failed, which loads once its cause is gone', async () => {
  const { install, write, json } = placeNamed('mended');
  install('late', source('late', { before: "import 'helper';" }));
  const { error } = await json('run', 'copy', 'in.pgm', '-o', 'out.late');
  expect(error.message).toMatch(/out\.late.*stripline-plugin-late.*helper/);
  write('node_modules/helper/index.js', '');
  expect(await json('run', 'copy', 'in.pgm', '-o', 'out.png')).toMatchObject({ warnings: [] });
});

test('plugin check fails an op that ends the process', async () => {
  const { write, json } = placeNamed('exit');
  write('quits.ts', source('quits', { level: 'process.exit(0)' }));
  const { status, error } = await json('plugin', 'check', 'quits.ts');
  expect([status, error.message]).toEqual([1, 'The process ended during the op quits.']);
});

test('a shared name says who holds it, and replaces nothing', async () => {
  const { install, json } = placeNamed('clash');
  install('acme', source('acme', { op: 'box' }));
  const { status, error } = await json('run', 'box', 'in.pgm', '-o', 'out.png');
  expect(status).toBe(2);
  expect(error.hint).toMatch(/acme\/box.*filters\/box|filters\/box.*acme\/box/);
  expect(await json('run', 'acme/box', 'in.pgm')).toMatchObject({ result: { level: 11 } });
});

test('removing a built-in plugin takes away only what needs it, until it is added', async () => {
  const { json } = placeNamed('removed');
  await json('plugin', 'remove', 'layout');
  expect((await json('plugin', 'list')).skipped).toMatchObject([{ name: 'layout' }]);
  expect((await json('run', 'drc', 'chip.cif')).error.message).toContain('"layout"');
  expect(await json('run', 'paprica', '--help')).toMatchObject({ status: 0 });
  await json('plugin', 'add', 'layout');
  expect(await json('run', 'drc', '--help')).toMatchObject({ status: 0 });
});

test('with 50 installed, running one op loads no other', async () => {
  const { folder, install, json } = placeNamed('fifty');
  const marks = join(folder, 'marks');
  mkdirSync(marks);
  for (let index = 0; index < 50; index++) {
    const mark = JSON.stringify(join(marks, `p${index}`));
    install(
      `p${index}`,
      source(`p${index}`, { before: `require('fs').writeFileSync(${mark}, '');` }),
    );
  }
  expect((await json('ops')).ops.filter(({ name }) => /^p\d+$/.test(name))).toHaveLength(50);
  for (const mark of readdirSync(marks)) rmSync(join(marks, mark));
  expect(await json('run', 'p7', 'in.pgm')).toMatchObject({ status: 0 });
  expect(readdirSync(marks)).toEqual(['p7']);
});

describe('a running daemon', () => {
  const daemon = placeNamed('live');
  beforeAll(() => daemon.start());
  afterAll(() => daemon.stop());

  test('picks up a plugin that is added, edited and removed', async () => {
    const run = () => daemon.json('run', 'live', 'in.pgm');
    daemon.write(
      'live.ts',
      source('live', { before: "import { by } from './by.ts';", level: 'by' }),
    );
    daemon.write('by.ts', 'export const by = 1;');
    await daemon.json('plugin', 'add', 'live.ts');
    expect(await run()).toMatchObject({ via: 'daemon', result: { level: 11 } });
    daemon.write('by.ts', 'export const by = 5;');
    expect(await run()).toMatchObject({ via: 'daemon', result: { level: 15 } });
    await daemon.json('plugin', 'remove', 'live');
    expect(await run()).toMatchObject({ status: 2, error: { code: 'unknown-op' } });
  });
});

test('plugin new writes a package that passes its test, and never over files', async () => {
  const { folder, write, json } = placeNamed('new');
  expect(await json('plugin', 'new', 'acme-crop', '--template=operation')).toMatchObject({
    status: 0,
  });
  const made = 'stripline-plugin-acme-crop';
  expect(await json('plugin', 'test', made)).toMatchObject({ status: 0, passed: true });

  const path = join(made, 'src/crop/box.ts');
  write(path, readFileSync(join(folder, path), 'utf8').replace('right - left + 1', 'right - left'));
  expect(await json('plugin', 'test', made)).toMatchObject({ status: 1, passed: false });
  expect(await json('plugin', 'new', 'acme-crop')).toMatchObject({ status: 2 });
  expect(await json('plugin', 'new', '../Up')).toMatchObject({ error: { code: 'bad-name' } });
});

test('all that the built-in plugins import of ours, a loose file can import too', async () => {
  const options = { cwd: ROOT, absolute: true, ignore: ['**/*.{test,fixture}.ts'] };
  const sources = globSync('packages/plugins/*/src/**/*.ts', options);
  const imported = sources.flatMap(
    (path) => readFileSync(path, 'utf8').match(/'@stripline\/.*?'/g) ?? [],
  );
  const publicName = (name) =>
    name
      .slice("'@stripline/".length, -1)
      .replace('plugin-', 'plugins/')
      .replace(/^core\/(sdk\/?)?/, 'sdk/')
      .replace(/\/$/, '');
  const stubs = globSync('{sdk,plugins}{,/**/*}.js', { cwd: join(ROOT, 'tools/entry') }).map(
    (stub) => stub.slice(0, -'.js'.length),
  );
  expect(stubs).toEqual(expect.arrayContaining([...new Set(imported.map(publicName))]));

  const { folder, write, json } = placeNamed('public');
  write(
    'all.ts',
    source('all', { before: stubs.map((name) => `import 'stripline/${name}';`).join('') }),
  );
  expect(await json('run', 'all.ts', 'in.pgm')).toMatchObject({ status: 0 });
  expect(existsSync(join(folder, 'node_modules'))).toBe(false);
});
