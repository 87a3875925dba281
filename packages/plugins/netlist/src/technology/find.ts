import {
  inputError,
  type OperationContext,
  quoted,
  StriplineError,
  suggest,
  type TextFile,
  textKind,
} from '@stripline/core/sdk';
import {
  isBareName,
  SHIPPED_TECHNOLOGIES,
  TECHNOLOGY_CHOICES,
  withShippedText,
} from './shipped.ts';

function noSuchTechnology(name: string): StriplineError {
  const message = `--tech: ${quoted(name)} is neither a shipped technology nor a file.`;
  const hint = `${suggest(name, SHIPPED_TECHNOLOGIES, '')} Give ${TECHNOLOGY_CHOICES}.`;
  return inputError('bad-parameter', message, hint.trim());
}

/** The text that `--tech` stands for. A bare name is a shipped technology's, or else a file's. */
export async function findTechnology(
  given: TextFile,
  context: OperationContext,
): Promise<TextFile> {
  const file = withShippedText(given);
  if (file.text !== '' || !isBareName(file.name)) return file;
  try {
    return await context.read(file.name, textKind);
  } catch (error) {
    const isMissing = error instanceof StriplineError && error.code === 'file-missing';
    throw isMissing ? noSuchTechnology(file.name) : error;
  }
}
