// The MAP against SciPy, and PAPRICA's library against the speeds in its paper, on one thread.
// PYTHON names an interpreter that has SciPy.

import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { open } from 'stripline';
import { chunksOf, firstDifference, times } from 'stripline/sdk';
import { samplePicture } from '../../../examples/samples/picture.mjs';
import { folder } from '../commands.mjs';
import { contender, judged, printTable, race } from '../timing.mjs';

const [WIDTH, HEIGHT] = [1920, 1080];
const TIERS = ['native', 'wasm'];
const SCRIPT_DEADLINE_MS = 120_000;
const [MAP_FLOOR, PAPRICA_FLOOR] = [60, 100];

/** Mpixel/s, from Table 5 of Broggi et al. It gives none for the cellular networks. */
const PAPER_SPEEDS = {
  add: 3.84,
  sub: 3.84,
  min: 2.04,
  max: 2.04,
  dx: 2.32,
  dy: 2.32,
  average: 2.26,
  kirsch: 1.1,
  prewitt: 1.1,
  gradient: 1.04,
  thin: 0.5,
  cluster: 0.24,
  flow: 0.052,
  'cnn-edge': undefined,
  'cnn-fill': undefined,
};
const OF_TWO_IMAGES = ['add', 'sub', 'min', 'max', 'flow'];
const OF_MASKS = ['thin', 'cnn-edge', 'cnn-fill'];
const SLOW = ['flow', 'thin', 'cnn-fill', 'cluster'];

const lab = await open({ daemon: false });
const picture = samplePicture(WIDTH, HEIGHT);

/**
 * The best time of a whole run on each tier, from pixels to pixels. With `reusesOutput`, the output is
 * allocated once, as the peer's is.
 */
async function timeTiers(op, [first, ...others], params, callsPerRound, reusesOutput = false) {
  const runners = TIERS.map((tier) =>
    contender(first, async (frame, earlier) => {
      const options = {
        backend: 'cpu',
        threads: 1,
        tier,
        into: reusesOutput ? earlier : undefined,
      };
      return (await lab.run(op, [frame, ...others], params, options)).output;
    }),
  );
  await race(runners, callsPerRound);
  return runners.map(({ ms }) => ms);
}

/** Runs a script of this folder, which prints JSON. */
function ask(interpreter, name, ...words) {
  const script = fileURLToPath(new URL(name, import.meta.url));
  return JSON.parse(execFileSync(interpreter, [script, ...words], { timeout: SCRIPT_DEADLINE_MS }));
}

async function runScipy(mask) {
  const files = ['picture', 'mask', 'result'].map((name) => join(folder, `${name}.npy`));
  await lab.write(files[0], picture);
  await lab.write(files[1], mask);
  const answer = ask(process.env.PYTHON ?? 'python3', 'scipy_peer.py', ...files);
  return { ...answer, output: await lab.read(files[2]) };
}

async function benchMap() {
  // No two weights are equal, so no two cells can share their work.
  const weights = times(49, (cell) => ((cell * 20) % 49) - 60);
  const text = chunksOf(weights, 7).join('\n').replaceAll(',', ' ');
  const data = Int16Array.from(weights);
  const peer = await runScipy({ width: 7, height: 7, channels: 1, type: 's16', data });
  const { output } = await lab.run('map-dilate', [picture], { mask: { text } });
  if (firstDifference(output, peer.output)) throw new Error('map-dilate differs from SciPy.');
  const [native, wasm] = await timeTiers('map-dilate', [picture], { mask: { text } }, 10, true);
  const milliseconds = [peer.ms, native, wasm].map((ms) => ms.toFixed(2));
  printTable(
    `A full 7x7 dilation at ${WIDTH}x${HEIGHT}, against SciPy ${peer.version}`,
    ['Op', 'SciPy ms', 'Native ms', 'Wasm ms', 'Native ratio', 'Floor', 'Wasm ratio'],
    [
      [
        'map-dilate',
        ...milliseconds,
        judged(peer.ms / native, MAP_FLOOR),
        MAP_FLOOR,
        judged(peer.ms / wasm),
      ],
    ],
  );
}

async function benchPaprica() {
  const second = samplePicture(WIDTH, HEIGHT, 8);
  const { output: mask } = await lab.run('threshold', [picture], { level: 90 });
  const rows = [];
  for (const [name, paper] of Object.entries(PAPER_SPEEDS)) {
    const inputs = OF_TWO_IMAGES.includes(name)
      ? [picture, second]
      : [OF_MASKS.includes(name) ? mask : picture];
    const best = await timeTiers(
      'paprica',
      inputs,
      { program: `lib:${name}` },
      SLOW.includes(name) ? 1 : 5,
    );
    const [native, wasm] = best.map((ms) => (WIDTH * HEIGHT) / ms / 1000);
    const ratios = paper
      ? [judged(native / paper, PAPRICA_FLOOR), PAPRICA_FLOOR, judged(wasm / paper)]
      : ['', '', ''];
    rows.push([name, paper ?? '', native.toFixed(0), wasm.toFixed(0), ...ratios]);
  }
  printTable(
    `PAPRICA's library at ${WIDTH}x${HEIGHT}, in Mpixel/s, packing included`,
    ['Program', 'Paper', 'Native', 'Wasm', 'Native ratio', 'Floor', 'Wasm ratio'],
    rows,
  );
}

function benchDrcMemory() {
  const { width, height, bytes, layers, liveLayers } = ask(process.execPath, 'drc-memory.mjs');
  const bits = (8 * bytes) / (width * height * liveLayers);
  printTable(
    'The peak memory that drc adds to its process',
    ['Cells', 'Layers', 'Live at once', 'MB', 'Bits a cell for each live layer'],
    [[`${width}x${height}`, layers, liveLayers, (bytes / 1e6).toFixed(0), bits.toFixed(2)]],
  );
}

await benchMap();
await benchPaprica();
benchDrcMemory();
await lab.close();
