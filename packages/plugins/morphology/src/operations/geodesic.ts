import {
  defineOperation,
  describeShape,
  expectType,
  type Image,
  inputError,
  inSlices,
  sameShape,
  withLevelsOf,
  z,
} from '@stripline/core/sdk';
import { outputFor } from '../host-stages/output.ts';
import { connectivityParameter } from './parameters.ts';

function checkInputs(marker: Image, mask: Image): void {
  expectType('geodesic', marker, 'u8', 'u16');
  if (sameShape(marker, mask)) return;
  throw inputError(
    'shapes-differ',
    `geodesic: the marker is ${describeShape(marker)}, and the mask is ${describeShape(mask)}.`,
    'Give images of one size and type, with the same channels.',
  );
}

export const geodesic = defineOperation({
  name: 'geodesic',
  summary: 'Grows a marker inside a mask, by some steps or until it is stable (reconstruction)',
  inputs: ['marker', 'mask'],
  params: z.object({
    mode: z
      .enum(['dilate', 'erode'])
      .default('dilate')
      .describe('Dilates below the mask, or erodes above it'),
    connectivity: connectivityParameter,
    steps: z.int().min(0).default(0).describe('How many steps to take; 0 goes on until stable'),
  }),
  example: 'seeds.png mask.png -o kept.png --connectivity 4',
  async run({ marker, mask }, { steps, ...growth }, context) {
    checkInputs(marker, mask);
    if (steps > 0) {
      const { takeSteps } = await import('../geodesic/steps.ts');
      return { output: withLevelsOf(mask, await takeSteps(marker, mask, growth, steps, context)) };
    }
    const { reconstruct } = await import('../geodesic/reconstruct.ts');
    const output = outputFor(context, mask, marker, mask);
    await context.host('geodesic', () =>
      inSlices(reconstruct(marker, mask, growth, output), context),
    );
    return { output: withLevelsOf(mask, output) };
  },
});
