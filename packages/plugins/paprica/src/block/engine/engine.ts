import { defineEngine, type EngineTarget, implementKernel } from '@stripline/core/sdk';
import { LAYER_COUNT } from '../instruction.ts';
import { blockKernel } from '../kernel.ts';
import type { PapricaShape } from './pieces.ts';
import { PAPRICA_TABLE } from './registers.ts';

const PARTS = [
  'engine',
  'sequencer',
  'table',
  'layers',
  'array',
  'graphics',
  'matcher',
  'logic',
  'flags',
];
const MOST_ROW_BITS = 8;

function columns({ logicCells }: EngineTarget): number {
  if (logicCells < 20_000) return 32;
  return logicCells < 80_000 ? 64 : 128;
}

/** The layers take half of the bulk RAM if there is some, and otherwise a third of the block RAM. */
function rowBits(target: EngineTarget): number {
  const bits = target.bulkRamBits / 2 || target.blockRamBits / 3;
  return Math.min(MOST_ROW_BITS, Math.floor(Math.log2(bits / LAYER_COUNT / columns(target))));
}

const rowBytes = (target: EngineTarget): number => columns(target) / 8;
const host = (): Promise<typeof import('./host.ts')> => import('./host.ts');

export const papricaEngine = defineEngine({
  name: 'paprica',
  summary: 'Runs PAPRICA blocks on a row of 1-bit processors',
  module: 'paprica_engine',
  sources: PARTS.map(
    (part) => new URL(`../../../assets/paprica/paprica_${part}.v`, import.meta.url),
  ),
  inputBytes: rowBytes,
  outputBytes: rowBytes,
  registers: PAPRICA_TABLE,
  parameters: { columns, rowBits, programBits: () => 9, templateBits: () => 10 },
  kernels: [
    implementKernel(
      blockKernel,
      async (input, port) => (await host()).runOnEngine(input, port),
      async (input, shape) => (await host()).effortOf(input, shape as PapricaShape),
    ),
  ],
});
