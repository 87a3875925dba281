import { defineEngine, type EngineTarget } from '@stripline/core/sdk';
import { PIPELINE_TABLE } from './registers.ts';

const PARTS = ['engine', 'sequencer', 'addresser', 'border', 'executor', 'arithmetic'];

/** All of the bulk RAM if there is some, and otherwise a third of the block RAM. */
function addressBits({ bulkRamBits, blockRamBits }: EngineTarget): number {
  return Math.min(16, Math.floor(Math.log2((bulkRamBits || blockRamBits / 3) / 32)));
}

const host = (): Promise<typeof import('./host.ts')> => import('./host.ts');

/** The engine that runs any graph. */
export const pipelineEngine = defineEngine({
  name: 'pipeline',
  summary: 'Runs any graph, as microcode over line buffers',
  module: 'pipeline_engine',
  sources: PARTS.map(
    (part) => new URL(`../../assets/pipeline/pipeline_${part}.v`, import.meta.url),
  ),
  inputBytes: 1,
  outputBytes: 1,
  registers: PIPELINE_TABLE,
  parameters: { addressBits, programBits: () => 9 },
  graphs: {
    estimateClocks: async (graph, shape) => (await host()).estimateClocks(graph, shape),
    explain: async (graph, shape) => (await host()).explain(graph, shape),
    run: async (task, port) => (await host()).runGraph(task, port),
  },
});
