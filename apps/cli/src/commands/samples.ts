import { writeError } from '@stripline/daemon/control';
import { commandLines } from '../program/examples.ts';
import { type CommonOptions, printResult, printWarnings } from '../printing/output.ts';

/** Writes the examples' inputs into a folder, and over nothing. */
export type SampleWriter = (folder: string) => Promise<{ written: string[]; kept: string[] }>;

export async function samples(
  write: SampleWriter,
  folder: string,
  options: CommonOptions,
): Promise<void> {
  const { written, kept } = await write(folder).catch((error: unknown) =>
    Promise.reject(writeError(folder, error)),
  );
  if (kept.length > 0) printWarnings([`These were there, and are kept: ${kept.join(', ')}.`]);
  printResult(options, { written, kept }, () => [
    `Wrote ${written.length} samples to ${folder}. There, try:`,
    ...commandLines('run').map((line) => `  ${line}`),
  ]);
}
