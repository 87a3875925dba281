// Runs Verilator's lint on the overlay of each board, with every stock engine and the generated files.

import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { builtInRegistry } from '@stripline/daemon';
import { loadProfile, profileNames, pinDesign } from '@stripline/hdl';

function lint({ top, files }) {
  const folder = mkdtempSync(join(tmpdir(), 'stripline-lint-'));
  try {
    for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
    const sources = Object.keys(files).filter((name) => name.endsWith('.v'));
    const flags = ['--lint-only', '-Wall', '--default-language', '1364-2005', '--top-module', top];
    const run = spawnSync('verilator', [...flags, ...sources], { cwd: folder, stdio: 'inherit' });
    if (run.error) console.error(`Verilator did not start: ${run.error.message}`);
    return run.status === 0;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

for (const name of profileNames()) {
  const clean = lint(pinDesign(loadProfile(name), builtInRegistry().engines));
  console.log(`${name}: ${clean ? 'clean' : 'failed'}`);
  if (!clean) process.exitCode = 1;
}
