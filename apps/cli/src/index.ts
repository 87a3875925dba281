import { CommanderError } from 'commander';
import type { SampleWriter } from './commands/samples.ts';
import { createProgram } from './program/index.ts';

const words = process.argv.slice(2);

async function fail(error: unknown): Promise<void> {
  (await import('./printing/output.ts')).printFailure(error, words.includes('--json'));
}

/** Runs this process's command line. The samples are made on the library, which lies above us. */
export async function main(writeSamples: SampleWriter): Promise<void> {
  // A plugin may throw from a timer, or wait for something that can never happen.
  const onStall = (): void => void fail(new Error('The operation stopped without finishing.'));
  process.once('uncaughtException', (error) => void fail(error).then(() => process.exit()));
  process.once('beforeExit', onStall);
  try {
    await createProgram(writeSamples).parseAsync(words, { from: 'user' });
  } catch (error) {
    const isHelp = error instanceof CommanderError && /^commander\.(help|version)/.test(error.code);
    if (isHelp) process.exitCode = error.exitCode === 0 ? 0 : 2;
    else await fail(error);
  }
  process.off('beforeExit', onStall);
}
