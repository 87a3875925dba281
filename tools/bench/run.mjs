// Times the CPU back end beside OpenCV: 1920x1080, one thread, a new frame for every call, outputs
// allocated once, and the best of interleaved rounds.
//
//   npm run bench [-- op...]

import { mkdirSync } from 'node:fs';
import { cpus } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { open } from 'stripline';
import { firstDifference } from 'stripline/sdk';
import { hasCompiler } from 'stripline/testing';
import { samplePicture } from '../../examples/sample.mjs';
import { CASES } from './cases.mjs';
import { startPeer } from './peer.mjs';

const ROUNDS = 8;
const CALLS_PER_ROUND = 20;
const TIERS = hasCompiler() ? ['native', 'wasm'] : ['wasm'];

const folder = fileURLToPath(new URL('../../build/bench', import.meta.url));
const files = { picture: join(folder, 'picture.npy'), result: join(folder, 'result.npy') };
mkdirSync(folder, { recursive: true });

const lab = await open({ daemon: false });
const peer = await startPeer(folder);
const picture = samplePicture(1920, 1080);
await lab.write(files.picture, picture);

/** The picture, moved up by some rows and wrapped round. */
function frame(shift) {
  const cut = shift * picture.width;
  const data = new Uint8Array(picture.data.length);
  data.set(picture.data.subarray(cut));
  data.set(picture.data.subarray(0, cut), data.length - cut);
  return { ...picture, data };
}

async function bestOf(shifts, work) {
  let best = Infinity;
  for (const shift of shifts) {
    const image = frame(shift);
    const started = performance.now();
    await work(image);
    best = Math.min(best, performance.now() - started);
  }
  return best;
}

async function measure({ op, params = {}, inexact }) {
  const best = {};
  const outputs = {};
  const record = (name, ms) => (best[name] = Math.min(best[name] ?? Infinity, ms));
  for (let round = 0; round < ROUNDS; round++) {
    const shifts = Array.from(
      { length: CALLS_PER_ROUND },
      (_, call) => round * CALLS_PER_ROUND + call,
    );
    record('opencv', (await peer.ask({ case: op, shifts, ...files })).ms);
    for (const tier of TIERS) {
      const run = async (image) => {
        const options = { backend: 'cpu', tier, threads: 1, into: outputs[tier] };
        outputs[tier] = (await lab.run(op, [image], params, options)).output;
      };
      record(tier, await bestOf(shifts, run));
    }
  }
  const expected = inexact ? outputs.wasm : await lab.read(files.result);
  const wrong = TIERS.find((tier) => firstDifference(outputs[tier], expected));
  if (wrong) throw new Error(`${op} on ${wrong} differs from its peer.`);
  return best;
}

const asked = process.argv.slice(2);
console.log(`${cpus()[0].model}, Node ${process.versions.node}, OpenCV ${peer.versions.opencv}\n`);
console.log(`| Op | OpenCV, ms | ${TIERS.map((tier) => `${tier}, ms | ratio`).join(' | ')} |`);
console.log(`|---|--:|${'--:|--:|'.repeat(TIERS.length)}`);
for (const entry of CASES.filter(({ op }) => asked.length === 0 || asked.includes(op))) {
  const best = await measure(entry);
  const cells = TIERS.flatMap((tier) => [
    best[tier].toFixed(3),
    (best.opencv / best[tier]).toFixed(2),
  ]);
  const isShort = best.opencv / best.native < entry.floor;
  console.log(
    `| ${[entry.op, best.opencv.toFixed(3), ...cells].join(' | ')} |${isShort ? ` under ${entry.floor}` : ''}`,
  );
  if (isShort) process.exitCode = 1;
}
peer.close();
await lab.close();
