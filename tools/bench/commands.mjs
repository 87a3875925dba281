// Whole commands, run and timed in a folder that goes away at the end.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ENTRY = fileURLToPath(new URL('../entry/stripline.js', import.meta.url));
const REPORT_MEMORY =
  'data:text/javascript,process.on("exit",()=>process.stdout.write(String(process.resourceUsage().maxRSS)))';

/** It is also the home of the commands. */
export const folder = mkdtempSync(join(tmpdir(), 'stripline-bench-'));
process.on('exit', () => rmSync(folder, { recursive: true, force: true }));

export const secondsSince = (started) => (performance.now() - started) / 1000;

/** A miss fails the run. */
export function atMost(value, limit) {
  if (value <= limit) return 'yes';
  process.exitCode = 1;
  return 'no';
}

export function call(program, ...words) {
  const env = { ...process.env, STRIPLINE_HOME: folder };
  const settings = { cwd: folder, env, encoding: 'utf8', timeout: 600_000, maxBuffer: Infinity };
  return execFileSync(program, words, { ...settings, stdio: ['ignore', 'pipe', 'pipe'] }).trim();
}

/** One command, from the start of its process. */
export function stripline(...words) {
  const started = performance.now();
  const lines = call(
    process.execPath,
    '--import',
    REPORT_MEMORY,
    ENTRY,
    'run',
    ...words,
    '--json',
  ).split('\n');
  const gigabytes = Number(lines.pop()) / 2 ** 20;
  return { ...JSON.parse(lines.join('\n')), seconds: secondsSince(started), gigabytes };
}

export function saved(name, text) {
  writeFileSync(join(folder, name), text);
  return name;
}
