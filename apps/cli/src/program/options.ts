// Options and helpers that several commands share.

import { type Command, InvalidArgumentError } from 'commander';

/** Words that are not numbers are passed on as they are, for the service to refuse by name. */
export function number(text: string): number | string {
  return text.trim() !== '' && Number.isFinite(Number(text)) ? Number(text) : text;
}

export function positive(text: string): number {
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('It must be a number above 0.');
}

export function command(parent: Command, usage: string, description: string): Command {
  return parent.command(usage).description(description).option('--json', 'print one JSON object');
}

export function withPlugins(target: Command): Command {
  const collect = (name: string, earlier: string[] = []): string[] => [...earlier, name];
  return target.option('--plugin <file or package>', 'load one more plugin; repeatable', collect);
}

/** A command that takes an op, and leaves the flags that it does not know to that op. */
export function operationCommand(program: Command, name: string, description: string): Command {
  return withPlugins(command(program, `${name} [op] [inputs...]`, description))
    .option('--backend <name>', 'auto (default), fastest, board, cpu or reference')
    .option('--board <board>', 'an alias, a port, sim, sim:<profile> or none; with commas, several')
    .option('--tier <tier>', 'for the cpu: auto (default), wasm or native')
    .option('--threads <n>', 'for the cpu; by default, as many as pay', number)
    .helpOption(false)
    .option('-h, --help', "this help, or with an op, that op's parameters")
    .allowUnknownOption();
}
