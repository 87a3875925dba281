// The pipeline engine's rate on FlowPix's 15 benchmarks, beside the rate that each link allows.
// It counts simulated clocks, so it does not depend on the machine.
//
//   npm run bench:boards [-- routed MHz]

import { loadProfile, nominalBytesPerMs, simulateEngine } from '@stripline/hdl';
import overlay from '@stripline/hdl/plugin';
import filters from 'stripline/plugins/filters';
import morphology from 'stripline/plugins/morphology';
import { times } from 'stripline/sdk';
import { Random, TestBench } from 'stripline/testing';

const SIZE = { width: 640, height: 240 };
/** For the one benchmark that would take too long to simulate. */
const SMALL = { width: 160, height: 40 };
const FLOOR = { benchmark: 'Gaussian filter', megapixels: 200 };
/** A frame's header, CRC and COBS take the rest. */
const PAYLOAD_SHARE = 0.95;
const LINKS = { '3 Mbaud': 3e6, '6 Mbaud': 6e6, '12 Mbaud': 12e6, FIFO: 0 };

const eightByEight = times(8, (y) => times(8, (x) => ((x * y + x) % 5) - 1));
const BENCHMARKS = [
  { benchmark: 'Gaussian filter', op: 'gaussian', params: { size: 3 } },
  { benchmark: 'Blur', op: 'box', params: { size: 3 } },
  { benchmark: 'Erosion', op: 'erode' },
  { benchmark: 'Dilation', op: 'dilate' },
  { benchmark: 'Gaussian difference', op: 'dog' },
  { benchmark: 'Stencil chain', op: 'stencil-chain' },
  { benchmark: 'Linear blur', op: 'linear-blur' },
  { benchmark: 'Pyramid', op: 'pyr-down', params: { method: 'max', levels: 2 } },
  { benchmark: 'Down-up', op: 'down-up' },
  { benchmark: 'Median', op: 'median', params: { size: 3 } },
  { benchmark: 'Convolution', op: 'convolve', params: { kernel: eightByEight, shift: 6 } },
  { benchmark: 'Harris corner', op: 'harris', params: { emit: 'response' } },
  { benchmark: 'Canny edge', op: 'canny', params: { blur: 5 } },
  { benchmark: 'Pyramid blend', op: 'pyramid-blend', params: { levels: 2 }, count: 3 },
  { benchmark: 'Lucas-Kanade', op: 'optical-flow', count: 2, size: SMALL },
];

const profile = loadProfile('ulx3s-85f-fifo');
const clockMhz = Number(process.argv[2] ?? profile.clockMhz);
const [engine] = overlay.engines;
const port = await simulateEngine(engine, profile.chip, {
  clocksPerByte: (1000 * profile.clockMhz) / nominalBytesPerMs(0),
});
const backend = {
  name: 'port',
  offerGraph: (task) => ({ how: '', estimatedMs: 0, run: () => engine.graphs.run(task, port) }),
};
const bench = await TestBench.open(filters, morphology, { name: 'port', backends: [backend] });
const random = new Random(1);

console.log(`Mpixel/s at ${clockMhz} MHz, on ${SIZE.width}x${SIZE.height} pixels\n`);
console.log(`| Benchmark | Op | Pixels a clock | Engine | ${Object.keys(LINKS).join(' | ')} |`);
console.log(`|${' --- |'.repeat(4 + Object.keys(LINKS).length)}`);
for (const { benchmark, op, params, count = 1, size = SIZE } of BENCHMARKS) {
  const pixels = size.width * size.height;
  const before = { ...port.totals };
  const inputs = times(count, () => random.image(size));
  await bench.run({ op, params, inputs, options: { backend: 'port', verify: true } });
  const spent = (total) => port.totals[total] - before[total];
  const perClock = pixels / spent('clocks');
  const bytes = Math.max(spent('bytesIn'), spent('bytesOut'));
  const allowed = Object.values(LINKS).map(
    (baud) => (pixels / bytes / 1000) * PAYLOAD_SHARE * nominalBytesPerMs(baud),
  );
  const figures = [perClock, perClock * clockMhz, ...allowed].map((value) =>
    value.toPrecision(value < 10 ? 2 : 3),
  );
  console.log(`| ${benchmark} | \`${op}\` | ${figures.join(' | ')} |`);
  if (benchmark === FLOOR.benchmark && perClock * clockMhz < FLOOR.megapixels) process.exitCode = 1;
}
await bench.close();
if (process.exitCode) {
  console.log(`\nThe 3x3 filter is under its floor of ${FLOOR.megapixels} Mpixel/s.`);
}
