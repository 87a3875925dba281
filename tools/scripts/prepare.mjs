// npm's `prepare` step, which runs after an install in a checkout and before packing.

import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, realpathSync, unlinkSync } from 'node:fs';
import { join } from 'node:path';

const { env } = process;

// For a global install from git, npm leaves out the dependencies and links the command to a clone
// that it then deletes. An empty folder in the link's place makes it unpack the package there.
function repairGlobalGitInstall() {
  execSync('npm ci --global=false --prefix=. --include=dev --ignore-scripts', { stdio: 'inherit' });
  const link = join(env.npm_config_global_prefix, 'lib', 'node_modules', 'stripline');
  if (!existsSync(link) || realpathSync(link) !== process.cwd()) return;
  unlinkSync(link);
  mkdirSync(link);
}

// npx runs this step on every call.
const isAlreadyBuilt = env.npm_command === 'exec' && existsSync('apps/cli/dist/index.js');

if (!isAlreadyBuilt) {
  if (env['_PACOTE_NO_PREPARE_'] && env.npm_config_global === 'true') repairGlobalGitInstall();
  await import('./build.mjs');
}
