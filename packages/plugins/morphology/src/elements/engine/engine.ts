import { defineEngine, type EngineTarget } from '@stripline/core/sdk';
import { MORPHOLOGY_TABLE } from './registers.ts';

const PARTS = ['engine', 'source', 'sink', 'raster', 'running', 'block_memory', 'chain', 'factor'];

/** The smaller sizes leave room for the pipeline engine on an iCE40. */
function sized(onIce40: number, otherwise: number): (target: EngineTarget) => number {
  return ({ family }) => (family === 'ice40' ? onIce40 : otherwise);
}

export const morphologyEngine = defineEngine({
  name: 'morphology',
  summary: 'Large flat erosions and dilations, at a pixel per clock',
  module: 'morphology_engine',
  sources: PARTS.map(
    (part) => new URL(`../../../assets/morphology/morphology_${part}.v`, import.meta.url),
  ),
  inputBytes: 1,
  outputBytes: 1,
  registers: MORPHOLOGY_TABLE,
  parameters: { lengthBits: sized(7, 10), lineBits: sized(8, 10), stages: sized(2, 12) },
  stages: {
    claim: async (node, { shape }) =>
      node.kind === 'window' ? (await import('./claim.ts')).claim(node, shape) : undefined,
  },
});
