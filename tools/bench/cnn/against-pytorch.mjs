// The deep tracker's features and gradients beside PyTorch's. PYTHON may name an interpreter that has
// torch and safetensors; otherwise they are installed, which is a large download.
//
//   node tools/bench/cnn/against-pytorch.mjs resnet18.safetensors [picture]

import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { open } from 'stripline';
import { openResNet } from 'stripline/plugins/cnn';
import { defineOperation, times } from 'stripline/sdk';
import { toyScene } from '../../../examples/samples/toy-detector.mjs';
import { floatNetwork } from '../../../packages/plugins/cnn/dist/network/kernel.js';
import { floatInputOf } from '../../../packages/plugins/cnn/dist/resnet/features.js';
import { layOut, readCoefficients } from '../../../packages/plugins/cnn/dist/resnet/resnet.js';
import { Safetensors } from '../../../packages/plugins/cnn/dist/resnet/safetensors.js';
import { Draws } from '../../../packages/plugins/tracking/dist/deep/draws.js';
import { Head, WEIGHT_ONE } from '../../../packages/plugins/tracking/dist/deep/head.js';
import { ACTIVATION_ONE } from '../../../packages/plugins/tracking/dist/deep/softmax.js';
import { buildFolder, startPeer } from '../peer.mjs';
import { printTable } from '../timing.mjs';

const SIZES = [2304, 512, 512, 2];
const SAMPLES = 128;
/** The default, where many steps round to nothing, and one at which few do. */
const RATES = [1 / 64, 1];

const [weights, picturePath] = process.argv.slice(2);
if (!weights) throw new Error('Name a .safetensors file of ResNet-18.');
const folder = buildFolder('bench-pytorch');
const packages = ['torch', 'safetensors', 'numpy'];
const peer = await startPeer(new URL('pytorch_peer.py', import.meta.url), { packages, folder });
const lab = await open({ daemon: false });

let files = 0;

function saved(values, unit = 1, shape = [-1]) {
  const path = join(folder, `${files++}.raw`);
  writeFileSync(
    path,
    Float32Array.from(values, (value) => value * unit),
  );
  return { path, shape };
}

const savedMatrix = ({ rows, columns, data }, unit) => saved(data, unit, [rows, columns]);

const rowsOf = (titles, answers) =>
  answers.map(({ error, cosine }, at) => [titles[at], error.toPrecision(2), cosine.toFixed(4)]);

async function features(picture, context) {
  const { width, height, data } = picture;
  const layout = layOut({ width, height });
  const file = new Safetensors({ name: weights, bytes: readFileSync(weights) });
  const network = { ...layout, coefficients: readCoefficients(layout, file) };
  const input = floatInputOf(picture);
  const [floats] = await context.hostKernel(floatNetwork, { network, input });
  const bytes = await (await openResNet(weights, picture, context))(picture);
  const answers = await peer.ask({
    job: 'features',
    weights,
    picture: saved(data, 1, [height, width, 3]),
    ours: [saved(floats), saved(bytes.data, bytes.unit)],
  });
  return rowsOf(['Features in floats', 'Features in 8 bits'], answers);
}

async function gradients(rate, context) {
  const draws = new Draws(1);
  const labels = times(SAMPLES, (sample) => Number(sample < SAMPLES / 4));
  const data = new Int16Array(SAMPLES * SIZES[0]).map(() => draws.within(ACTIVATION_ONE));
  const samples = { rows: SAMPLES, columns: SIZES[0], data };
  const head = new Head(SIZES, draws, context);
  const before = head.layers.map((layer) => layer.weights);
  const masks = [1, 2].map((layer) => head.maskOf(layer, SIZES[layer] * SAMPLES));
  await head.train({ samples, labels }, rate);
  const steps = before.map((old, layer) =>
    old.data.map((weight, at) => weight - head.layers[layer].weights.data[at]),
  );
  const answers = await peer.ask({
    job: 'gradients',
    labels,
    samples: savedMatrix(samples, 1 / ACTIVATION_ONE),
    layers: before.map((matrix) => savedMatrix(matrix, 1 / WEIGHT_ONE)),
    masks: masks.map((mask) => saved(mask, 1, [-1, SAMPLES])),
    ours: steps.map((step) => saved(step, 1 / WEIGHT_ONE / rate)),
  });
  return rowsOf(
    times(3, (layer) => `Step of layer ${layer + 1}, at a rate of ${rate}`),
    answers,
  );
}

const comparison = defineOperation({
  name: 'against-pytorch',
  summary: 'Compares features and gradients',
  inputs: ['image'],
  outputs: [],
  async run({ image }, _params, context) {
    const rows = await features(image, context);
    for (const rate of RATES) rows.push(...(await gradients(rate, context)));
    return { result: { rows } };
  },
});

try {
  const picture = picturePath
    ? await lab.read(picturePath)
    : toyScene([{ label: 'car', x: 90, y: 60 }]);
  const { result } = await lab.run(comparison, [picture], {}, { backend: 'cpu' });
  printTable(
    `Beside PyTorch ${peer.versions.torch}`,
    ['', 'Relative error', 'Cosine'],
    result.rows,
  );
} finally {
  peer.close();
  await lab.close();
}
