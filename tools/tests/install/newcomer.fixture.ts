// Someone with Node, npm and git, and no compiler, Python or FPGA tool.

import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { ROOT, shellIn } from '../product.fixture.ts';

const BASIC_TOOLS =
  `git sh bash env basename cat chmod cp cut dirname getconf grep gzip head ldd ln ls
  mkdir mv ps readlink rm sed sleep tar touch tr uname which`.split(/\s+/);

function find(tool, folders = process.env.PATH.split(delimiter)) {
  return folders.map((folder) => join(folder, tool)).find(existsSync);
}

/** The `bin` folder of a major version: this Node's, or one in `build/node-<major>`. */
export function nodeFolderOf(major) {
  const folders = [dirname(process.execPath), join(ROOT, `build/node-${major}/bin`)];
  const versionIn = (folder) => String(spawnSync(join(folder, 'node'), ['--version']).stdout);
  return folders.find((folder) => versionIn(folder).startsWith(`v${major}.`));
}

/** Makes `folder` their own, and gives a way to run a line of shell in its `work`. */
export function newcomerIn(folder, nodeFolder = dirname(process.execPath)) {
  const [bin, work, prefix] = ['bin', 'work', 'global'].map((name) => join(folder, name));
  for (const each of [bin, work, join(prefix, 'lib')]) mkdirSync(each, { recursive: true });
  for (const tool of ['node', 'npm', 'npx', ...BASIC_TOOLS]) {
    const path = find(tool, [nodeFolder]) ?? find(tool);
    if (path) symlinkSync(path, join(bin, tool));
  }
  const inherited = Object.entries(process.env).filter(
    ([name]) => !/^(CC|CXX|NODE_PATH|NODE_ENV|npm_.*)$/.test(name) || name.includes('registry'),
  );
  const env = {
    ...Object.fromEntries(inherited),
    PATH: [bin, join(prefix, 'bin'), join(work, 'node_modules/.bin')].join(delimiter),
    STRIPLINE_HOME: join(folder, 'home'),
    STRIPLINE_CACHE: join(folder, 'cache'),
    npm_config_prefix: prefix,
    npm_config_prefer_offline: 'true',
    npm_config_audit: 'false',
  };
  return { work, ...shellIn(work, env) };
}

/** The working tree as a repository of one commit, and the tarball that a clone of it packs. */
export async function release(folder) {
  const { shell } = newcomerIn(folder);
  const repository = join(folder, 'repository');
  const git = `git --git-dir="${repository}" --work-tree="${ROOT}" -c user.name=Test -c user.email=`;
  await shell(`git init --quiet --bare "${repository}"; ${git} add --all; ${git} commit -qm Test`);
  await shell(`git clone --quiet "${repository}" .; npm ci; npm pack --pack-destination ..`);
  const tarball = readdirSync(folder).find((name) => name.endsWith('.tgz'));
  return { repository, tarball: join(folder, tarball) };
}
