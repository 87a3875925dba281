import { CommanderError } from 'commander';
import { createProgram } from './program.ts';

const words = process.argv.slice(2);

try {
  await createProgram().parseAsync(words, { from: 'user' });
} catch (error) {
  const isHelp = error instanceof CommanderError && /^commander\.(help|version)/.test(error.code);
  if (isHelp) process.exitCode = error.exitCode === 0 ? 0 : 2;
  else (await import('./output.ts')).printFailure(error, words.includes('--json'));
}
