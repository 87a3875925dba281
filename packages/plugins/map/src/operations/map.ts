import { defineOperation, framesKind, textKind, textParameter, z } from '@stripline/core/sdk';

const load = (): Promise<typeof import('../machine/run.ts')> => import('../machine/run.ts');

export const map = defineOperation({
  name: 'map',
  summary: 'Runs a program of the Morphological Array Processor on up to eight images',
  inputs: ['images...'],
  outputs: ['output', { name: 'trace', kind: framesKind, optional: true }],
  params: z.object({
    program: textParameter.describe('The program, a .map file'),
    maxSteps: z
      .int()
      .min(1)
      .default(100_000)
      .describe('The most assignments and loop rounds, after which the run fails'),
  }),
  files: { program: { kind: textKind } },
  example: 'in.png --program examples/map/top-hat.map -o out.npy',
  async run({ images }, { program, maxSteps }, context) {
    const { parseProgram, runProgram } = await load();
    return runProgram(parseProgram(program), images, maxSteps, context);
  },
  async explain({ images = [] }, { program }, context) {
    const { outlineOf, parseProgram } = await load();
    return outlineOf(parseProgram(program), images[0], context);
  },
});
