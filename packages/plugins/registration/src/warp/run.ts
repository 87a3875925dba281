import { inputError, type OperationContext, type Outcome } from '@stripline/core/sdk';
import type { Picture } from '../kinds/picture.ts';
import { IN_VOXELS, INTENTS, type Volume } from '../kinds/volume.ts';
import { expectOneGrid } from '../volume/grid.ts';
import { deliveryFor, volumeOf } from '../volume/pictures.ts';
import { checkFinite } from '../volume/range.ts';
import { type Interpolation, warpVolume } from '../volume/sampling.ts';

function checkField(field: Volume): void {
  const { components = 1, size, intent } = field;
  const hint = 'Give the image first, and then the file that "register --field" wrote.';
  if (components !== size.length) {
    const message = `A field of ${size.join('x')} has ${size.length} values at each point, and this one has ${components}.`;
    throw inputError('not-a-field', message, hint);
  }
  if (intent === INTENTS.worldDisplacements) {
    throw inputError('not-a-field', "The field is in the world's units, not in voxels.", hint);
  }
  checkFinite(field, 'The field');
}

export function runWarp(
  inputs: { readonly image: Picture; readonly field: Volume },
  interpolation: Interpolation,
  context: OperationContext,
): Outcome {
  const [volume, field] = [inputs.image, inputs.field].map(volumeOf);
  checkField(field);
  expectOneGrid('The image and the field', volume, field);
  if (field.intent === INTENTS.vectors && field.intentName !== IN_VOXELS) {
    context.warn(
      `The field was taken to be in voxels, though its intent_name is not "${IN_VOXELS}". ` +
        'One from ITK or ANTs is in millimetres, with the other sign: convert it first.',
    );
  }
  if (volume.intent === INTENTS.labels && interpolation === 'linear') {
    context.warn(
      'The image is a label map, whose labels were blended. Add --interpolation nearest.',
    );
  }
  const deliver = deliveryFor(inputs.image, context.formatOf('output'));
  return { output: deliver(warpVolume(volume, field, interpolation)) };
}
