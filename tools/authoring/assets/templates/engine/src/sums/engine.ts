// The host's side of the engine: its registers, and how an image is cut into strips.

import {
  bytesOf,
  controlWord,
  createImage,
  defineEngine,
  defineRegisters,
  type EnginePort,
  type Image,
  implementKernel,
  type Strip,
} from 'stripline/sdk';
import { rowSums } from './kernel.ts';

/** A register holds 16 bits. */
export const WIDEST = 0xffff;
const SUM_BYTES = 4;
/** After a fault on the link a strip is sent again whole, so keep it small. */
const STRIP_PIXELS = 1024;

/** The Verilog gets this as my_sample_registers.vh. */
const table = defineRegisters({ registers: { width: 0 } });

async function run({ width, height, data }: Image, port: EnginePort): Promise<Image> {
  const sums = createImage({ width, height, channels: 1, type: 's32' });
  const pixels = width * (port.stripRows ?? Math.ceil(STRIP_PIXELS / width));
  const strips: Strip[] = [];
  for (let start = 0; start < data.length; start += pixels) {
    const input = bytesOf(data.subarray(start, start + pixels));
    strips.push({
      controlWords: [],
      input,
      outputBytes: SUM_BYTES * input.length,
      commit: (output) => bytesOf(sums.data).set(output, SUM_BYTES * start),
    });
  }
  await port.stream([controlWord(table.registers.width, width)], strips);
  return sums;
}

export const engine = defineEngine({
  name: 'my-sample',
  summary: 'Running sums along rows, at a pixel a clock',
  module: 'my_sample_engine',
  sources: [new URL('../../assets/my-sample/my_sample_engine.v', import.meta.url)],
  inputBytes: 1,
  outputBytes: SUM_BYTES,
  registers: table,
  parameters: {},
  kernels: [implementKernel(rowSums, run)],
});
