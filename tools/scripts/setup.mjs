// Makes a checkout ready to use: installs its packages if they are missing or stale, and builds it.

import { execSync } from 'node:child_process';
import { statSync } from 'node:fs';

const root = new URL('../..', import.meta.url);
const changedAt = (path) => statSync(new URL(path, root), { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) {
  console.error('Installing packages.');
  execSync('npm ci --ignore-scripts --include=dev --loglevel=error', {
    cwd: root,
    stdio: 'inherit',
  });
}
await import('./build.mjs');
