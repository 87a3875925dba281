import { join } from 'node:path';
import { FLOORS, HOST_CASES, WINDOW_CASES } from './cases.mjs';
import { contender, isWanted, judged, ours, printTable, race } from './timing.mjs';

const ROUND_MS = 100;
const MOST_CALLS = 25;
/** Halide's schedules extend only the input, so they differ this close to the edge. */
const HALIDE_RIM = 3;

function theirs(bench, peer, { op, picture }) {
  const request = { peer, case: op, picture: bench.pictures[picture].path };
  return {
    ms: Infinity,
    result: join(bench.folder, `${peer}.npy`),
    async round(shifts, isLast) {
      const { ms } = await bench.peer.ask({
        ...request,
        shifts,
        result: isLast ? this.result : undefined,
      });
      this.ms = Math.min(this.ms, ms);
    },
  };
}

/** The least that any code must do: read the input, and write as many bytes as the output has. */
function memoryCopy(picture, outputBytes) {
  const target = new Uint8Array(Math.max(outputBytes, picture.data.length));
  return contender(picture, ({ data }) => {
    for (let at = 0; at < target.length; at += data.length) target.set(data, at);
  });
}

function checkEqual(name, actual, expected, rim = 0) {
  const { width, height } = expected;
  const isInner = (at) =>
    Math.min(at % width, width - 1 - (at % width), at / width, height - at / width) > rim;
  if (
    expected.data.some((sample, at) => sample !== actual.data[at] && (rim === 0 || isInner(at)))
  ) {
    throw new Error(`${name} differs from its peer.`);
  }
}

async function measure(bench, entry) {
  const { image } = bench.pictures[entry.picture];
  const [native, wasm] = ['native', 'wasm'].map((tier) => ours(bench.lab, image, entry, { tier }));
  const opencv = theirs(bench, 'opencv', entry);
  const halide = entry.halide && theirs(bench, 'halide', entry);
  await opencv.round([0]);
  await native.round([0]);
  const copy = memoryCopy(image, native.output.data.byteLength);
  const calls = Math.max(1, Math.min(MOST_CALLS, Math.round(ROUND_MS / opencv.ms)));
  await race([opencv, native, wasm, halide, copy].filter(Boolean), calls);

  checkEqual(`${entry.op} on wasm`, wasm.output, native.output);
  if (!entry.inexact) checkEqual(entry.op, native.output, await bench.lab.read(opencv.result));
  if (halide) checkEqual(entry.op, native.output, await bench.lab.read(halide.result), HALIDE_RIM);
  return {
    ...entry,
    opencv: opencv.ms,
    native: native.ms,
    wasm: wasm.ms,
    halide: halide && halide.ms,
    copy: copy.ms,
  };
}

function meanRatio(results, tier) {
  return Math.exp(
    results.reduce((total, each) => total + Math.log(each.opencv / each[tier]), 0) / results.length,
  );
}

function rowOf({ op, params = {}, floor, opencv, native, wasm, copy }) {
  const flags = Object.entries(params).map(([name, value]) => ` --${name} ${value}`);
  const times = [copy, opencv, native, wasm].map((ms) => ms.toFixed(ms < 10 ? 3 : 1));
  return [
    `\`${op}${flags.join('')}\``,
    ...times,
    judged(opencv / native, floor),
    judged(opencv / wasm),
  ];
}

/** Returns the results, for the chart. */
export async function againstPeers(bench) {
  const measureAll = async (cases) => {
    const results = [];
    for (const entry of cases.filter(({ op }) => isWanted(op))) {
      results.push(await measure(bench, entry));
    }
    return results;
  };
  const [windows, hosts] = [await measureAll(WINDOW_CASES), await measureAll(HOST_CASES)];
  const means = [
    judged(meanRatio(windows, 'native'), FLOORS.nativeMean),
    judged(meanRatio(windows, 'wasm'), FLOORS.wasmMean),
  ];
  const meanRow =
    windows.length === WINDOW_CASES.length
      ? [['**Geometric mean**', '', '', '', '', ...means]]
      : [];
  const heads = [
    'Op',
    'Copy, ms',
    'OpenCV, ms',
    'Native, ms',
    'Wasm, ms',
    'Native ratio',
    'Wasm ratio',
  ];
  printTable('Beside OpenCV', heads, [...windows.map(rowOf), ...meanRow, ...hosts.map(rowOf)]);

  const rows = windows
    .filter(({ halide }) => halide)
    .map(({ op, halide, native }) => [
      `\`${op}\``,
      halide.toFixed(3),
      native.toFixed(3),
      judged(halide / native, FLOORS.halide),
    ]);
  printTable('Beside Halide', ['Op', 'Halide, ms', 'Native, ms', 'Ratio'], rows);
  return [...windows, ...hosts];
}
