// How cost grows with threads, with a window's size, with the number of stages and with the image.

import { execFileSync } from 'node:child_process';
import { closeSync, mkdtempSync, openSync, rmSync, writeSync } from 'node:fs';
import { join } from 'node:path';
import { definePipeline } from 'stripline/sdk';
import { samplePicture } from '../../examples/samples/picture.mjs';
import { FLOORS } from './cases.mjs';
import { ENTRY, stripline } from './commands.mjs';
import { judged, ours, printTable, race } from './timing.mjs';

const DEADLINE_MS = 300_000;

async function threads({ lab }) {
  const picture = samplePicture(3840, 2160);
  const rows = [];
  for (const entry of [
    { op: 'harris', params: { emit: 'response' } },
    { op: 'gaussian', params: { size: 5 } },
  ]) {
    const [one, two] = [1, 2].map((count) =>
      ours(lab, picture, entry, { tier: 'native', threads: count }),
    );
    await race([one, two], 8);
    rows.push([
      `\`${entry.op}\``,
      one.ms.toFixed(2),
      two.ms.toFixed(2),
      judged(one.ms / two.ms, FLOORS.twoThreads),
    ]);
  }
  printTable('Threads, at 3840x2160', ['Op', 'One, ms', 'Two, ms', 'Ratio'], rows);
}

async function elements({ lab, pictures }) {
  const sides = [3, 7, 15, 31, 63, 127, 255];
  const square = (side) => `rect:${side}x${side}`;
  const disk = (side) => `disk:${side >> 1}`;
  const series = [
    ['Square, grey', square, pictures.grey],
    ['Disk, grey', disk, pictures.grey],
    ['Disk, mask', disk, pictures.mask],
  ];
  const rows = [];
  for (const [name, elementOf, { image }] of series) {
    const runs = sides.map((side) =>
      ours(lab, image, { op: 'dilate', params: { se: elementOf(side) } }, { tier: 'native' }),
    );
    await race(runs, 5);
    rows.push([name, ...runs.map(({ ms }) => ms.toFixed(2))]);
  }
  printTable('Dilating, ms', ['Side', ...sides], rows);
}

/** No two stages are alike, so that nothing is compiled only once. */
function chainOf(stages) {
  const step = (stage, index) =>
    stage
      .correlate([[1 + (index % 3), 2, 1]])
      .shiftRight(2)
      .xor(index & 255)
      .saturate('u8');
  const build = ({ image }) =>
    Array.from({ length: stages }).reduce((stage, _, index) => step(stage, index), image);
  return definePipeline({ name: 'chain', summary: 'Many stages', inputs: ['image'], build });
}

async function compileTimes({ lab, folder }) {
  const usual = { ...process.env };
  process.env.STRIPLINE_CACHE = mkdtempSync(join(folder, 'cache-'));
  const image = samplePicture(256, 8);
  const firstRun = async (stages, tier) => {
    const { timing } = await lab.run(chainOf(stages), [image], {}, { backend: 'cpu', tier });
    return timing.totalMs.toFixed(0);
  };
  const rows = [];
  for (const stages of [10, 100, 1000]) {
    rows.push([stages, await firstRun(stages, 'wasm'), await firstRun(stages, 'native')]);
  }
  rmSync(process.env.STRIPLINE_CACHE, { recursive: true });
  process.env.STRIPLINE_CACHE = usual.STRIPLINE_CACHE ?? '';
  printTable('From the DSL to a first result, ms', ['Stages', 'Wasm', 'Native'], rows);
}

function memory({ folder }) {
  const side = 20_000;
  const [input, output] = ['huge.pgm', 'huge-out.pgm'].map((name) => join(folder, name));
  const file = openSync(input, 'w');
  const { data } = samplePicture(side, 100);
  writeSync(file, `P5 ${side} ${side} 255\n`);
  for (let rows = 0; rows < side; rows += 100) writeSync(file, data);
  closeSync(file);
  const bytes = 2 ** 30 * stripline('gaussian', input, '-o', output).gigabytes;
  for (const path of [input, output]) rmSync(path);
  const row = [`${side}x${side} PGM`, (bytes / 1e6).toFixed(0), (bytes / side ** 2).toFixed(2)];
  printTable('Peak memory of `run gaussian`', ['Input', 'MB', 'Times its size'], [row]);
}

function startUp() {
  const timeOf = (words) => {
    const started = performance.now();
    execFileSync(process.execPath, words, { timeout: DEADLINE_MS });
    return performance.now() - started;
  };
  const rounds = Array.from({ length: 15 }, () => [timeOf(['-e', '']), timeOf([ENTRY, '--help'])]);
  const best = [0, 1].map((column) => Math.min(...rounds.map((round) => round[column])).toFixed(0));
  printTable('Start-up, ms', ['A bare node', '`stripline --help`'], [best]);
}

export const SECTIONS = { compileTimes, elements, memory, startUp, threads };
