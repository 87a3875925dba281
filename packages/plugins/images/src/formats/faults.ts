import {
  describeShape,
  type Image,
  inputError,
  type Source,
  type StriplineError,
  type Target,
} from '@stripline/core/sdk';

export function unsupported({ name }: Source, feature: string, hint: string): StriplineError {
  return inputError(
    'unsupported-format',
    `${name} has ${feature}, which Stripline does not read.`,
    hint,
  );
}

export function noSuchPage({ name }: Source, page: number, count: number): StriplineError {
  const hint = count === 1 ? 'Leave out --page.' : `Give --page from 1 to ${count}.`;
  return inputError('bad-parameter', `${name} has no page ${page}.`, hint);
}

/** Refuses an image that a picture format would change. */
export function checkWritable(
  image: Image,
  { name }: Target,
  types: readonly string[],
  channels = [1, 3],
): void {
  if (types.includes(image.type) && channels.includes(image.channels)) return;
  const message = `${name} cannot hold a ${describeShape(image)} image.`;
  throw inputError(
    'wrong-output-format',
    message,
    'Name a .npy output, which holds any image exactly.',
  );
}
