// Each way to install, on each Node; and an author's way from a template to an installed plugin.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { newcomerIn, nodeFolderOf, release } from './newcomer.fixture.ts';
import { ROOT, scratchFolder } from '../product.fixture.ts';

const PATIENCE = { timeout: 900_000 };
const PROJECT = `echo '{ "private": true }' > package.json`;
const IMAGE = `P2 48 32 255 ${Array.from({ length: 48 * 32 }, (_, at) => (at * at) % 251).join(' ')}`;
const LIBRARY_USE = `
  import { open } from 'stripline';
  const lab = await open();
  const { output } = await lab.run('harris', [await lab.read('in.pgm')]);
  await lab.write('library.npy', output);
  await lab.close();`;

const scratch = scratchFolder();
let released;
beforeAll(async () => (released = await release(join(scratch, 'release'))), PATIENCE.timeout);

const WAYS = {
  clone: () => `git clone --quiet ${released.repository} .; npm ci; git diff --exit-code`,
  tarball: () => `${PROJECT}; npm install ${released.tarball}`,
  git: () => `${PROJECT}; npm install git+file://${released.repository}`,
  global: () => `npm install --global git+file://${released.repository}`,
};

describe.each([20, 24])('on Node %i', (major) => {
  const nodeFolder = nodeFolderOf(major);

  test.skipIf(!nodeFolder).each(Object.keys(WAYS))('a %s install works', PATIENCE, async (way) => {
    const { work, shell, json } = newcomerIn(join(scratch, `${way}-${major}`), nodeFolder);
    const stripline = way === 'clone' ? 'node tools/entry/stripline.js' : 'stripline';
    const run = (name, flags) => json(`${stripline} run harris in.pgm -o ${name}.npy ${flags}`);
    await shell(WAYS[way]());
    writeFileSync(join(work, 'in.pgm'), IMAGE);

    expect(await run('cpu', '--threads 2 --verify')).toMatchObject({ cpu: { tier: 'wasm' } });
    expect((await run('board', '--backend board --board sim')).board.cycles).toBeGreaterThan(0);
    const { url } = await json(`${stripline} daemon start --port 0`);
    try {
      expect(await run('daemon', '')).toMatchObject({ via: 'daemon' });
      expect(await (await fetch(url)).text()).toContain('<title>Stripline');
      await shell(`${stripline} batch harris in.pgm -o batch --ext npy --wait`);
    } finally {
      await shell(`${stripline} daemon stop`);
    }

    // A global package is not found by import, but for this link.
    if (way === 'global') {
      await shell('mkdir node_modules; ln -s "$(npm root -g)/stripline" node_modules');
    }
    writeFileSync(join(work, 'use.mjs'), LIBRARY_USE);
    await shell('node use.mjs');
    const bytesOf = (name) => readFileSync(join(work, `${name}.npy`)).toString('hex');
    const outputs = ['cpu', 'board', 'daemon', 'batch/in', 'library'].map(bytesOf);
    expect(new Set(outputs).size).toBe(1);
  });
});

describe('an author, outside the checkout', () => {
  const { work, shell, json } = newcomerIn(join(scratch, 'author'));
  const tsc = `node ${join(ROOT, 'node_modules/@typescript/native/bin/tsc')}`;
  beforeAll(async () => {
    await shell(`${WAYS.tarball()} @types/node@20`);
    writeFileSync(join(work, 'in.pgm'), IMAGE);
    await shell('stripline run copy in.pgm -o in.png');
  }, PATIENCE.timeout);

  test.each(['pipeline', 'operation', 'format', 'backend', 'engine'])(
    'tests, packs, installs and runs the %s template',
    PATIENCE,
    async (template) => {
      const name = `acme-${template}`;
      const { example } = await json(
        `stripline plugin new ${name} --template ${template} -o ${name}`,
      );
      await shell(`cd ${name}; npm test; ${tsc} --noEmit --strict; npm pack --pack-destination ..`);
      await shell(`rm -r ${name}; npm install ./stripline-plugin-${name}-0.1.0.tgz`);
      const { plugins } = await json('stripline plugin list');
      expect(plugins).toContainEqual(
        expect.objectContaining({ name, origin: 'installed', state: 'loaded' }),
      );
      expect((await json(`stripline ${example} --verify`)).outputs).toHaveLength(1);
    },
  );

  test('builds that engine into a bitstream', PATIENCE, async () => {
    const report = await json(
      'stripline hdl build --board icebreaker --engines acme-engine -o overlay',
    );
    expect(report.fmaxMhz).toBeGreaterThan(report.clockMhz);
  });
});
