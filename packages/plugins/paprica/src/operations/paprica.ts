import { defineOperation, framesKind, textKind, textParameter, z } from '@stripline/core/sdk';
import { LIBRARY_PREFIX } from '../language/library.ts';

const load = (): Promise<typeof import('../machine/run.ts')> => import('../machine/run.ts');

export const paprica = defineOperation({
  name: 'paprica',
  summary: 'Runs a program of the PAPRICA array of 1-bit processors',
  inputs: ['images...'],
  outputs: ['output', { name: 'trace', kind: framesKind, optional: true }],
  params: z.object({
    program: textParameter.describe('A .pap file, or one of the library, such as lib:thin'),
    maxSteps: z
      .int()
      .min(1)
      .default(1_000_000)
      .describe('The most blocks and statements, after which the run fails'),
  }),
  files: { program: { kind: textKind, isPath: (text) => !text.startsWith(LIBRARY_PREFIX) } },
  example: 'in.png --program lib:gradient -o out.png',
  async run({ images }, { program, maxSteps }, context) {
    const { programOf, runProgram } = await load();
    return runProgram(programOf(program), images, maxSteps, context);
  },
  async explain({ images = [] }, { program }, context) {
    const { outlineOf, programOf } = await load();
    return outlineOf(programOf(program), images[0], context);
  },
});
