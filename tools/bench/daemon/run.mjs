// What a batch costs an item, and a batch of photographs beside a Python loop. Linux only.

import {
  closeSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readdirSync,
  renameSync,
  statSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { open } from 'stripline';
import { firstDifference } from 'stripline/sdk';
import { samplePicture } from '../../../examples/samples/picture.mjs';
import { atMost, folder } from '../commands.mjs';
import { startPeer } from '../peer.mjs';
import { isWanted, judged, printTable } from '../timing.mjs';
import { timeBatch } from './batches.mjs';
import { startUp } from './plugins.mjs';

const TINY_IMAGE = Buffer.concat([Buffer.from('P5\n8 8\n255\n'), Buffer.alloc(64, 7)]);
const PHOTOGRAPHS = 500;
const CORES = availableParallelism();

const at = (...names) => join(folder, ...names);
const lab = await open({ daemon: false });

function durableWriteMs(count = 1000) {
  mkdirSync(at('durable'));
  const started = performance.now();
  for (let index = 0; index < count; index++) {
    const file = openSync(at('durable/draft'), 'w');
    writeSync(file, TINY_IMAGE);
    fsyncSync(file);
    closeSync(file);
    renameSync(at('durable/draft'), at('durable', String(index)));
  }
  return (performance.now() - started) / count;
}

/** One worker, so that no cost hides behind another item's. */
async function tinyItems(count) {
  const name = `tiny-${count}`;
  mkdirSync(at(name));
  for (let index = 0; index < count; index++) writeFileSync(at(name, `${index}.pgm`), TINY_IMAGE);
  const batch = { op: 'copy', inputs: [name], outputs: { output: `${name}-out` }, ext: 'pgm' };
  const timed = await timeBatch(batch, 1);
  return { ...timed, count, itemMs: (1000 * timed.seconds) / count };
}

async function overhead() {
  const diskMs = 2 * durableWriteMs();
  const runs = [await tinyItems(10_000), await tinyItems(100_000)];
  printTable(
    `Copying 8x8 images on one worker. Two durable writes take ${diskMs.toFixed(2)} ms.`,
    [
      'Items',
      'Each, ms',
      'Beyond the disk, ms',
      'Under 3',
      'Slowest health, ms',
      'Under 100',
      'Daemon, MB',
    ],
    runs.map(({ count, itemMs, healthMs, megabytes }) => [
      count.toLocaleString('en'),
      itemMs.toFixed(2),
      (itemMs - diskMs).toFixed(2),
      atMost(itemMs - diskMs, 3),
      healthMs.toFixed(0),
      atMost(healthMs, 100),
      megabytes.toFixed(0),
    ]),
  );
}

async function writePhotographs() {
  mkdirSync(at('photos'));
  const { data, ...shape } = samplePicture(1920, 1080 + PHOTOGRAPHS);
  for (let index = 0; index < PHOTOGRAPHS; index++) {
    const rows = data.subarray(1920 * index, 1920 * (index + 1080));
    await lab.write(at('photos', `${index}.png`), { ...shape, height: 1080, data: rows });
  }
}

function megabytesIn(name) {
  const sizes = readdirSync(at(name)).map((file) => statSync(at(name, file)).size);
  return (sizes.reduce((sum, size) => sum + size) / 1e6).toFixed(0);
}

async function besidePython() {
  await writePhotographs();
  const peer = await startPeer(new URL('peer.py', import.meta.url));
  const theirs = (name, processes) =>
    peer.ask({ source: at('photos'), target: at(name), processes });
  const [loop, pool] = [await theirs('loop', 1), await theirs('pool', CORES)];
  peer.close();
  const batch = {
    op: 'gaussian',
    params: { size: 5 },
    inputs: ['photos'],
    outputs: { output: 'ours' },
  };
  const { seconds, healthMs } = await timeBatch(batch, CORES);
  if (firstDifference(await lab.read(at('ours/0.png')), await lab.read(at('loop/0.png')))) {
    throw new Error("Our pixels differ from OpenCV's.");
  }
  printTable(
    `${PHOTOGRAPHS} grey 1080p PNGs on ${CORES} cores, beside OpenCV ${peer.versions.opencv}. The slowest health took ${healthMs.toFixed(0)} ms.`,
    ['Way', 'Time, s', 'Outputs, MB', "Time over the batch's"],
    [
      ['`batch gaussian --size 5`', seconds.toFixed(1), megabytesIn('ours'), ''],
      ['A Python loop', loop.toFixed(1), megabytesIn('loop'), judged(loop / seconds, 1)],
      ['A Python pool', pool.toFixed(1), megabytesIn('pool'), judged(pool / seconds)],
    ],
  );
}

const parts = { overhead, python: besidePython, plugins: startUp };
for (const [name, part] of Object.entries(parts)) if (isWanted(name)) await part();
await lab.close();
