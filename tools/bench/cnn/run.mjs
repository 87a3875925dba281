// The figures for networks: the array's utilisation, detect beside OpenCV's dnn, and the deep
// tracker's rate, for which ResNet-18 is downloaded once. PYTHON may name an interpreter whose OpenCV
// reads Darknet files, as version 5 does not.
//
//   npm run bench:cnn [-- utilisation, detection or tracking]

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { open } from 'stripline';
import { times } from 'stripline/sdk';
import { Random } from 'stripline/testing';
import { traffic } from '../../../examples/samples/traffic.mjs';
import { resultOver } from '../clips.mjs';
import { folder } from '../commands.mjs';
import { buildFolder, startPeer } from '../peer.mjs';
import { isWanted, judged, MACHINE, printTable } from '../timing.mjs';
import { randomWeights, yoloFastest } from './models.mjs';
import { utilisation } from './utilisation.mjs';

const ROUNDS = 5;
const PICTURES = 30;
const SIDE = 320;
const DETECTIONS = [
  { precision: 'int8', tier: 'native', threads: 1, floor: 1 },
  { precision: 'int8', tier: 'native', threads: 2 },
  { precision: 'int16', tier: 'native', threads: 1 },
  { precision: 'float', tier: 'native', threads: 1 },
  { precision: 'int8', tier: 'wasm', threads: 1 },
];
const TRACKINGS = [
  { tier: 'native', threads: 2, floor: 5 },
  { tier: 'native', threads: 1 },
  { tier: 'wasm', threads: 2 },
];

const lab = await open({ daemon: false });

const run = (op, frames, params, options) =>
  resultOver(lab, op, frames, params, { backend: 'cpu', ...options });

function saveModel(cfg) {
  const files = { model: join(folder, 'yolo.cfg'), weights: join(folder, 'yolo.weights') };
  writeFileSync(files.model, cfg.text);
  writeFileSync(files.weights, randomWeights(cfg));
  return files;
}

async function detection() {
  const peer = await startPeer(new URL('peers.py', import.meta.url), {
    packages: ['opencv-python-headless<5'],
    folder: buildFolder('bench-cnn'),
  });
  const files = saveModel(yoloFastest());
  const shape = { width: SIDE, height: SIDE, channels: 3 };
  const frames = times(PICTURES, (seed) => new Random(seed).image(shape));
  const rows = [];
  let products = 0;
  try {
    for (const { precision, tier, threads, floor } of DETECTIONS) {
      let [ours, theirs] = [Infinity, Infinity];
      for (let round = 0; round < ROUNDS; round++) {
        const result = await run('detect', frames, { ...files, precision }, { tier, threads });
        const { ms } = await peer.ask({ ...files, threads, side: SIDE, pictures: PICTURES });
        [ours, theirs] = [Math.min(ours, result.inferenceMs), Math.min(theirs, ms)];
        products = result.macs;
      }
      const figures = [ours.toFixed(1), theirs.toFixed(1), judged(theirs / ours, floor)];
      rows.push([precision, tier, threads, ...figures, floor ?? '']);
    }
  } finally {
    peer.close();
  }
  printTable(
    `The layers of Yolo-Fastest 1.1 (${products.toLocaleString('en')} products), ` +
      `beside OpenCV ${peer.versions.opencv} in floats`,
    ['Precision', 'Tier', 'Threads', 'ms', 'OpenCV', 'Ratio', 'Floor'],
    rows,
  );
}

async function tracking() {
  const pass = [...traffic({ frames: 60, sway: 0.6 })].slice(20);
  const frames = pass.map(({ frame }) => frame);
  const { x, y, width, height } = pass[0].cars[0];
  const params = { method: 'deep', box: [x, y, width, height] };
  const rows = [];
  for (const { tier, threads, floor } of TRACKINGS) {
    const { fps } = await run('track', frames, params, { tier, threads });
    rows.push([tier, threads, judged(fps, floor), floor ?? '']);
  }
  printTable(
    '`track --method deep`, after frame 1',
    ['Tier', 'Threads', 'Frames/s', 'Floor'],
    rows,
  );
}

try {
  console.log(MACHINE);
  if (isWanted('utilisation')) utilisation();
  if (isWanted('detection')) await detection();
  if (isWanted('tracking')) await tracking();
} finally {
  await lab.close();
}
