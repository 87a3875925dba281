import { defineEngine, type EngineTarget, implementKernel } from '@stripline/core/sdk';
import { chainKernel } from '../kernel.ts';
import { INPUT_BYTES, MAP_TABLE, OUTPUT_BYTES } from './registers.ts';
import type { MapShape } from './trips.ts';

const PARTS = [
  ['engine', 'feeder', 'cropper', 'volume_adder'],
  ['stage', 'alu_slot', 'alu', 'array', 'window', 'lines', 'winner'],
  ['parallel_array', 'folded_array', 'column', 'adder', 'comparator', 'saturator', 'delay'],
].flat();

/** About what a stage with all 49 adders may take, leaving room for other engines. */
const CELLS_PER_FULL_STAGE = 12_000;
const MOST_STAGES = 4;

const fullStages = ({ logicCells }: EngineTarget): number =>
  Math.min(MOST_STAGES, Math.floor(logicCells / CELLS_PER_FULL_STAGE));

const host = (): Promise<typeof import('./host.ts')> => import('./host.ts');

export const mapEngine = defineEngine({
  name: 'map',
  summary: 'Runs MAP passes: two ALUs around a 7x7 array, in chained stages',
  module: 'map_engine',
  sources: PARTS.map((part) => new URL(`../../../assets/map/map_${part}.v`, import.meta.url)),
  inputBytes: INPUT_BYTES,
  outputBytes: OUTPUT_BYTES,
  registers: MAP_TABLE,
  parameters: {
    stages: (target) => Math.max(1, fullStages(target)),
    columnBits: (target) => (fullStages(target) > 0 ? 11 : 9),
    columns: (target) => (fullStages(target) > 0 ? 7 : 1),
  },
  kernels: [
    implementKernel(
      chainKernel,
      async (input, port) => (await host()).runOnEngine(input, port),
      async (input, shape) => (await host()).effortOf(input, shape as MapShape),
    ),
  ],
});
