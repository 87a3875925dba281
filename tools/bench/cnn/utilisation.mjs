// How busy the array is on YOLOv3, by the cycle model that a test holds equal to the RTL.

import { parseCfg } from '../../../packages/plugins/cnn/dist/darknet/cfg.js';
import { figuresOf, totalOf } from '../../../packages/plugins/cnn/dist/network/engine/figures.js';
import { SUMS } from '../../../packages/plugins/cnn/dist/network/network.js';
import { macsOf } from '../../../packages/plugins/cnn/dist/network/topology.js';
import { judged, printTable } from '../timing.mjs';
import { yolov3 } from './models.mjs';

/** 1 MiB of maps, 2 MiB of weights, and two output buffers of 256 KiB. */
const SHAPE = { inputs: 64, kernels: 64, mapBits: 14, weightBits: 9, sumBits: 10 };
const FLOOR = 85;
const STEPS = [
  { flexiblePrefetch: false, twoBuffers: false },
  { flexiblePrefetch: true, twoBuffers: false },
  { flexiblePrefetch: false, twoBuffers: true },
  { flexiblePrefetch: true, twoBuffers: true },
];

function outlineOf(topology) {
  const formatOf = (_, tensor) => (topology.outputs.includes(tensor) ? SUMS : { bits: 8, low: 0 });
  const coefficients = topology.layers.map(() => ({ weightBits: 8 }));
  return { topology, formats: topology.tensors.map(formatOf), coefficients };
}

export function utilisation() {
  const { topology } = parseCfg({ name: 'yolov3', text: yolov3().text });
  const { layers } = topology;
  const seat = { shape: SHAPE, clocksPerByte: 0 };
  const runs = STEPS.map((fixes) => figuresOf(outlineOf(topology), seat, fixes));
  const convolutions = layers.filter(({ isConvolution }) => isConvolution);
  const row = (title, chosen, paper, floor) => {
    const totals = runs.map((run) => totalOf(run.filter((_, at) => chosen.includes(layers[at]))));
    const shares = totals.map(({ peUtilisation }, step) =>
      judged(100 * peUtilisation, step === STEPS.length - 1 ? floor : 0),
    );
    return [title, ...shares, paper, totals.at(-1).cycles.toLocaleString('en')];
  };
  const strided = layers.filter(({ stride }) => stride === 2);
  printTable(
    `Utilisation, %, on YOLOv3 at 416x416 (${macsOf(topology).toLocaleString('en')} products), ` +
      '64x64 multipliers, 64 bytes a clock each way',
    ['Layers', 'No fix', 'Prefetch', 'Two buffers', 'Both', 'The paper', 'Cycles'],
    [
      row('Stride 2', strided, '34.01 to 67.21'),
      row('Convolutions 0 to 8', convolutions.slice(0, 9), '33.89 to 52.53'),
      row('All convolutions', convolutions, ''),
      row('The whole network', layers, '68.42 to 80.95', FLOOR),
    ],
  );
}
