import { defineEngine, implementKernel } from '@stripline/core/sdk';
import { mixture } from '../kernel.ts';
import { PIXELS_PER_WORD, TABLE, WORD_BYTES } from './registers.ts';

/** The pipelined datapath has this many products. With fewer multipliers, it is folded. */
const MULTIPLIERS = 15;
const FOLDED_CLOCKS = 42;

const MODULES = [
  'engine',
  'codec',
  'datapath',
  'match',
  'learn',
  'grey',
  'distance',
  'nearest',
  'blend',
  'rank',
  'scale',
  'delay',
];

export const mogEngine = defineEngine({
  name: 'mog',
  summary: 'A mixture of three Gaussians for each pixel',
  module: 'mog_engine',
  sources: MODULES.map((name) => new URL(`../../../assets/mog/mog_${name}.v`, import.meta.url)),
  inputBytes: WORD_BYTES.input,
  outputBytes: WORD_BYTES.output,
  registers: TABLE,
  parameters: { folded: ({ multipliers }) => Number(multipliers < MULTIPLIERS) },
  kernels: [
    implementKernel(
      mixture,
      async (input, port) => (await import('./host.ts')).mixtureOnBoard(input, port),
      ({ frames, constants }, { folded }) => {
        const pixels = frames.length * frames[0].width * frames[0].height;
        const words = pixels / PIXELS_PER_WORD[constants.precision.name];
        return {
          clocks: pixels * (folded ? FOLDED_CLOCKS : 1),
          linkBytes: words * WORD_BYTES.input,
        };
      },
    ),
  ],
});
