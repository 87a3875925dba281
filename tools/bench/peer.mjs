// The Python process that times our peers, in an environment of its own with their newest releases.

import { execFileSync, spawn } from 'node:child_process';
import { existsSync, mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { fileURLToPath } from 'node:url';

const PACKAGES = ['opencv-contrib-python-headless', 'halide'];
const INSTALL_DEADLINE_MS = 600_000;
const ANSWER_DEADLINE_MS = 300_000;

function installPeers(folder, packages) {
  const environment = join(folder, 'venv');
  const python = join(
    environment,
    process.platform === 'win32' ? 'Scripts/python.exe' : 'bin/python',
  );
  const options = { stdio: ['ignore', 2, 2], timeout: INSTALL_DEADLINE_MS };
  if (!existsSync(python)) execFileSync('python3', ['-m', 'venv', environment], options);
  const pip = ['-m', 'pip', 'install', '--quiet', '--disable-pip-version-check', '--upgrade'];
  execFileSync(python, [...pip, ...packages], options);
  return python;
}

/** A folder of `build`, which is kept from run to run. */
export function buildFolder(name = 'bench') {
  const folder = fileURLToPath(new URL(`../../build/${name}`, import.meta.url));
  mkdirSync(folder, { recursive: true });
  return folder;
}

/** `script` is a URL. Packages that would clash with the usual ones need a `folder` of their own. */
export async function startPeer(script, { packages = PACKAGES, folder = buildFolder() } = {}) {
  const python = process.env.PYTHON ?? installPeers(folder, packages);
  const child = spawn(python, [fileURLToPath(script)], { stdio: ['pipe', 'pipe', 2] });
  const lines = createInterface({ input: child.stdout })[Symbol.asyncIterator]();
  const answer = async () => {
    const deadline = setTimeout(() => child.kill(), ANSWER_DEADLINE_MS);
    const { value } = await lines.next();
    clearTimeout(deadline);
    if (value === undefined) throw new Error('The Python peer stopped.');
    return JSON.parse(value);
  };
  return {
    versions: await answer(),
    ask(request) {
      child.stdin.write(`${JSON.stringify(request)}\n`);
      return answer();
    },
    close: () => child.stdin.end(),
  };
}
