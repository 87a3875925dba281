import { asStriplineError } from '@stripline/core/errors';
import type { StriplineError } from '@stripline/core/sdk';

/** The error, if it says that a board or a bus is not there. Any other is thrown on. */
export function absenceIn(thrown: unknown): StriplineError {
  const error = asStriplineError(thrown);
  if (error.kind !== 'unavailable') throw thrown;
  return error;
}
