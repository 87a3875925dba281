import {
  defineOperation,
  type Operation,
  type Size,
  textKind,
  textParameter,
  z,
} from '@stripline/core/sdk';

const load = (): Promise<typeof import('../machine/run.ts')> => import('../machine/run.ts');

function oneStep(step: 'dilate' | 'erode', summary: string): Operation {
  return defineOperation({
    name: `map-${step}`,
    summary,
    inputs: ['image'],
    params: z.object({
      mask: textParameter.describe('A file of up to 7x7 weights, with . for a cell that is off'),
      border: z
        .enum(['blank', 'ignore'])
        .default('blank')
        .describe('Whether pixels outside the image are undefined, or take no part'),
    }),
    files: { mask: { kind: textKind } },
    example: 'in.png --mask examples/map/ball.mask -o out.npy',
    async run({ image }, { mask, border }, context) {
      const { oneStepProgram, runProgram } = await load();
      return runProgram(oneStepProgram(step, mask, border === 'ignore'), [image], 1, context);
    },
    async explain({ image }, { mask, border }, context) {
      const { outlineOf, oneStepProgram } = await load();
      return outlineOf(oneStepProgram(step, mask, border === 'ignore'), image as Size, context);
    },
  });
}

export const mapDilate = oneStep('dilate', 'Dilates by a grey mask, in 9-bit MAP arithmetic');
export const mapErode = oneStep('erode', 'Erodes by a grey mask, in 9-bit MAP arithmetic');
