// The registration figures: rate and memory at 256³, and time, error and folds beside SimpleITK's
// demons, all on two threads. PYTHON may name an interpreter that has SimpleITK and NumPy.
//
//   npm run bench:registration [-- fixed.nii moving.nii]
//
// The comparison is on the two volumes given, or else on generated ones.

import { execFileSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { open } from 'stripline';
import { volumeKind as kind } from 'stripline/plugins/registration';
import { phantom } from '../../../examples/samples/phantom.mjs';
import { folder } from '../commands.mjs';
import { startPeer } from '../peer.mjs';
import { judged, MACHINE, printTable } from '../timing.mjs';

const [LARGE, SMALL] = [256, 96];
const LEAST_RATE = 110;
const MOST_BYTES = 64;
const DEMONS = ['Demons', 'DiffeomorphicDemons'];
/** Enough to time an iteration of the demons on the large volume. */
const FEW_ITERATIONS = 4;
const RUN_DEADLINE_MS = 900_000;

const REGISTER = fileURLToPath(new URL('register.mjs', import.meta.url));

const packages = ['SimpleITK', 'numpy'];
const peer = await startPeer(new URL('peers.py', import.meta.url), { packages });
const lab = await open({ daemon: false });

async function generatedPair(side) {
  const [volumes, files] = [phantom([side, side, side]), {}];
  for (const name of ['fixed', 'moving']) {
    files[name] = join(folder, `${name}-${side}.nii`);
    await lab.write(files[name], volumes[name], { kind });
  }
  return files;
}

function register({ fixed, moving }) {
  const [warped, field] = ['warped.nii', 'field.nii'].map((name) => join(folder, name));
  const words = [REGISTER, fixed, moving, warped, field];
  const printed = execFileSync(process.execPath, words, { timeout: RUN_DEADLINE_MS });
  return { ...JSON.parse(printed), field };
}

async function compare(pair) {
  const { field, ...ours } = register(pair);
  const { iterations, size } = ours;
  const runs = { register: { ...ours, ...(await peer.ask({ ...pair, field })) } };
  for (const method of DEMONS) {
    runs[method] = await peer.ask({ ...pair, method, iterations, isJudged: true });
  }
  printTable(
    `${iterations} iterations at ${size.join('x')}, each with its default smoothing`,
    ['Method', 'Seconds', 'Error left', 'Folded voxels'],
    Object.entries(runs).map(([name, run]) => [
      name,
      run.seconds.toFixed(1),
      run.errorLeft.toFixed(4),
      run.folds,
    ]),
  );
}

async function measureRate(pair) {
  const ours = register(pair);
  const rateOf = ({ secondsPerIteration }) => LARGE ** 3 / secondsPerIteration / 1e6;
  const bytes = ours.peakBytes / LARGE ** 3;
  if (bytes >= MOST_BYTES) process.exitCode = 1;
  const rows = [[`register, ${ours.tier}`, judged(rateOf(ours), LEAST_RATE), '1']];
  for (const method of DEMONS) {
    const theirs = await peer.ask({ ...pair, method, iterations: FEW_ITERATIONS, isJudged: false });
    rows.push([method, rateOf(theirs).toFixed(2), (rateOf(ours) / rateOf(theirs)).toFixed(1)]);
  }
  printTable(`An iteration at ${LARGE}³`, ['Method', 'Mvoxel/s', 'Its time over ours'], rows);
  console.log(`\nOurs is the mean of ${ours.iterations} iterations, compiling included.`);
  console.log(
    `The process peaked at ${bytes.toFixed(1)} bytes a voxel; the limit is ${MOST_BYTES}.`,
  );
}

try {
  console.log(`${MACHINE}, SimpleITK ${peer.versions.simpleitk}`);
  const [fixed, moving] = process.argv
    .slice(2)
    .map((path) => resolve(process.env.INIT_CWD ?? '.', path));
  await compare(moving ? { fixed, moving } : await generatedPair(SMALL));
  await measureRate(await generatedPair(LARGE));
} finally {
  peer.close();
  await lab.close();
}
