// Packs the checkout, installs the tarball in an empty folder, and runs what was installed.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const DEADLINE_MS = 600_000;
const LIBRARY_USE = `
  import { open } from 'stripline';
  import { Random } from 'stripline/testing';
  const lab = await open({ daemon: false });
  await lab.write('in.png', new Random(1).image({ width: 48, height: 32 }));
  await lab.close();`;

const root = fileURLToPath(new URL('../..', import.meta.url));
const folder = mkdtempSync(join(tmpdir(), 'stripline-package-'));
const env = {
  ...process.env,
  STRIPLINE_HOME: join(folder, 'home'),
  STRIPLINE_CACHE: join(folder, 'cache'),
};
const run = (cwd, command, ...words) =>
  execFileSync(command, words, {
    cwd,
    env,
    stdio: ['ignore', 'inherit', 'inherit'],
    timeout: DEADLINE_MS,
  });

try {
  run(root, 'npm', 'pack', '--loglevel=error', '--pack-destination', folder);
  const [tarball] = readdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "private": true }');
  run(
    folder,
    'npm',
    'install',
    '--ignore-scripts',
    '--loglevel=error',
    '--no-audit',
    `./${tarball}`,
  );
  run(folder, process.execPath, '--input-type=module', '-e', LIBRARY_USE);
  const command = join(folder, 'node_modules/.bin/stripline');
  for (const place of [['--threads=2'], ['--backend=board', '--board=sim']]) {
    run(folder, command, 'run', 'harris', 'in.png', '-o', 'out.png', '--verify', ...place);
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
