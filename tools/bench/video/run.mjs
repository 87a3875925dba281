// The video figures: speed beside OpenCV, the adaptive model's accuracy, and what the bounds skip.
// Every clip is generated. PYTHON may name an interpreter that has OpenCV's contrib modules.

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { open } from 'stripline';
import { streamOf } from 'stripline/sdk';
import { traffic } from '../../../examples/samples/traffic.mjs';
import { resultOver } from '../clips.mjs';
import { folder } from '../commands.mjs';
import { startPeer } from '../peer.mjs';
import { judged, MACHINE, printTable } from '../timing.mjs';

const ROUNDS = 3;
const NATIVE = { backend: 'cpu', tier: 'native', threads: 1 };
/** The frames that a model has to settle, before its masks are scored. */
const SETTLING = 100;
const MOTION_CASES = [
  { flags: '--block 16x16', params: {}, floor: 45 },
  { flags: '--block 8x8', params: { block: '8x8' } },
  { flags: '--variable', params: { variable: true } },
];
const THESIS_SKIPS = { a: 64.3, b: 71.8, c: 78.5, d: 77.0 };

const peer = await startPeer(new URL('peers.py', import.meta.url));
const lab = await open({ daemon: false });

const framesOf = (settings) => Array.from(traffic(settings), ({ frame }) => frame);

const run = (op, frames, params, options = NATIVE) => resultOver(lab, op, frames, params, options);

function askPeer(frames, request) {
  const [clip, { width, height }] = [join(folder, 'clip.raw'), frames[0]];
  writeFileSync(clip, Buffer.concat(frames.map(({ data }) => data)));
  return peer.ask({ clip, width, height, ...request });
}

/** The best rate of each contender, which take turns. */
async function bestRates(...contenders) {
  const rates = contenders.map(() => 0);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, contend] of contenders.entries()) {
      rates[index] = Math.max(rates[index], (await contend()).fps);
    }
  }
  return rates;
}

async function againstOpenCv() {
  const scene = [...traffic({ frames: 400, sway: 0.6 })];
  const road = scene.map(({ frame }) => frame);
  const { x, y, width, height } = scene[20].cars[0];
  const box = [x, y, width, height];
  const pass = road.slice(20, 68);
  const drive = Array.from({ length: 3 }, () => [...pass, ...pass.toReversed()]).flat();
  const cases = [
    ['mog', road, {}, 'mog2', 5],
    ['mog', road, { precision: 'packed' }, 'mog2'],
    ['mog', road, { adaptive: true }, 'mog2'],
    ['track', drive, { box }, 'csrt', 4],
  ];
  const rows = [];
  for (const [op, frames, params, job, floor] of cases) {
    const theirFrames = job === 'csrt' ? pass : frames;
    const [ours, theirs] = await bestRates(
      () => run(op, frames, params),
      () => askPeer(theirFrames, { job, box }),
    );
    const name = [op, params.precision && '--precision packed', params.adaptive && '--adaptive']
      .filter(Boolean)
      .join(' ');
    rows.push([
      `\`${name}\``,
      ours.toFixed(0),
      `${job.toUpperCase()} ${theirs.toFixed(0)}`,
      judged(ours / theirs, floor),
      floor ?? '',
    ]);
  }
  printTable(
    '320x240 grey, native code, one thread',
    ['Op', 'Frames/s', 'OpenCV', 'Ratio', 'Floor'],
    rows,
  );
}

function fMeasure(masks, truths) {
  let [right, wrong] = [0, 0];
  for (let frame = SETTLING; frame < truths.length; frame++) {
    truths[frame].data.forEach((truth, at) => {
      if (masks[frame][at] !== truth) wrong++;
      else if (truth) right++;
    });
  }
  return (2 * right) / (2 * right + wrong);
}

async function accuracyOn(title, motion) {
  const scene = [...traffic({ frames: 300, seed: 11, ...motion })];
  const [frames, truths] = ['frame', 'mask'].map((field) => scene.map((each) => each[field]));
  const ours = async (params) => {
    const { output } = await lab.run('mog', [streamOf(frames)], { clean: true, ...params }, NATIVE);
    return fMeasure(
      await Readable.from(output)
        .map(({ data }) => data)
        .toArray(),
      truths,
    );
  };
  const file = join(folder, 'masks.raw');
  await askPeer(frames, { job: 'mog2', masks: file });
  const [masks, { length }] = [readFileSync(file), frames[0].data];
  const theirs = fMeasure(
    frames.map((_, index) => masks.subarray(index * length)),
    truths,
  );
  const floor = Number((theirs - 0.02).toFixed(2));
  return [
    title,
    (await ours({})).toFixed(2),
    judged(await ours({ adaptive: true }), floor),
    theirs.toFixed(2),
    floor,
  ];
}

async function accuracy() {
  const rows = [
    await accuracyOn('Still', {}),
    await accuracyOn('Swaying leaves', { sway: 1 }),
    await accuracyOn('Shaking camera', { shake: 1.5 }),
  ];
  printTable('F-measure, cleaned', ['Clip', '`mog`', '`--adaptive`', 'MOG2', 'Floor'], rows);
}

async function motionRates() {
  const frames = framesOf({ width: 1280, height: 720, frames: 12, shake: 6 });
  const rows = [];
  for (const { flags, params, floor } of MOTION_CASES) {
    const [fps] = await bestRates(() => run('motion', frames, params, { ...NATIVE, threads: 2 }));
    rows.push([`\`motion ${flags}\``, judged(fps, floor), floor ?? '']);
  }
  printTable('1280x720, range 16, native code, two threads', ['Op', 'Frames/s', 'Floor'], rows);
}

async function skippedWork() {
  const frames = framesOf({ width: 352, height: 288, frames: 62, sway: 0.6, shake: 3 }).slice(-2);
  const rows = [];
  for (const [bound, thesis] of Object.entries(THESIS_SKIPS)) {
    const { skippedFraction } = await run(
      'motion',
      frames,
      { variable: true, bound },
      { backend: 'reference' },
    );
    rows.push([bound, (100 * skippedFraction).toFixed(1), thesis.toFixed(1)]);
  }
  printTable(
    '4x4 SADs skipped, 352x288, range 16',
    ['Bound', 'Our clip, %', "The thesis's ten clips, %"],
    rows,
  );
}

try {
  console.log(`${MACHINE}, OpenCV ${peer.versions.opencv}`);
  for (const table of [againstOpenCv, motionRates, accuracy, skippedWork]) await table();
} finally {
  peer.close();
  await lab.close();
}
