// Times the CPU back end beside OpenCV and Halide. docs/figures.md gives the method.
//
//   npm run bench [-- op or section...]

import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { open } from 'stripline';
import { definePipeline } from 'stripline/sdk';
import { hasCompiler } from 'stripline/testing';
import { samplePicture } from '../../examples/samples/picture.mjs';
import { againstPeers } from './against-peers.mjs';
import { drawChart } from './chart.mjs';
import { buildFolder, startPeer } from './peer.mjs';
import { SECTIONS } from './scaling.mjs';
import { isWanted, MACHINE } from './timing.mjs';

/** Brighter than its surroundings: shapes' rims, and many specks where the picture is flat. */
const localMask = definePipeline({
  name: 'local-mask',
  summary: 'An adaptive threshold',
  inputs: ['image'],
  build: ({ image }) =>
    image.greaterThan(image.windowSum(21, 21).div(441).add(4)).select(255, 0).saturate('u8'),
});

async function makePictures(lab, folder) {
  const grey = samplePicture(1920, 1080);
  const pictures = {
    grey: { image: grey },
    mask: { image: (await lab.run(localMask, [grey])).output },
  };
  for (const [name, picture] of Object.entries(pictures)) {
    picture.path = join(folder, `${name}.npy`);
    await lab.write(picture.path, picture.image);
  }
  return pictures;
}

if (!hasCompiler()) {
  console.error('The benchmark needs a C compiler. Install gcc or clang.');
  process.exit(3);
}

const folder = buildFolder();
const lab = await open({ daemon: false });
const peer = await startPeer(new URL('peers.py', import.meta.url));
const bench = { lab, peer, folder, pictures: await makePictures(lab, folder) };
const { opencv, halide } = peer.versions;
console.log(`${MACHINE}, OpenCV ${opencv}, Halide ${halide}`);

const results = await againstPeers(bench);
peer.close();
writeFileSync(
  join(folder, 'speed.svg'),
  drawChart(results, `Times faster than OpenCV ${opencv}: 1920x1080, one thread`),
);
for (const [name, section] of Object.entries(SECTIONS)) if (isWanted(name)) await section(bench);
await lab.close();
