import { describeShape, type Image, inputError, type Target } from '@stripline/core/sdk';

/** Refuses a frame that is not grey of 8 or 16 bits, or RGB of 8. */
export function checkPlayable(frame: Image, { name }: Target): void {
  const { channels, type } = frame;
  if (channels === 1 ? type === 'u8' || type === 'u16' : channels === 3 && type === 'u8') return;
  const message = `${name} cannot hold ${describeShape(frame)} frames.`;
  throw inputError(
    'wrong-output-format',
    message,
    'Name a folder, which holds any frames exactly.',
  );
}
