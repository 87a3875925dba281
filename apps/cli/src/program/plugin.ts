// The commands for those who write and install plugins.

import type { Command } from 'commander';
import { command, positive, withPlugins } from './options.ts';

const pluginCommands = (): Promise<typeof import('../commands/plugin.ts')> =>
  import('../commands/plugin.ts');

export function addPlugins(program: Command): void {
  const group = program.command('plugin').description('write, check and install plugins');
  type Verb = 'create' | 'add' | 'remove' | 'check' | 'test';
  const onPlugin = (usage: string, verb: Verb, description: string): Command =>
    command(group, usage, description).action(async (name: string | undefined, _, self: Command) =>
      (await pluginCommands())[verb](name ?? '.', self.opts()),
    );

  onPlugin('new <name>', 'create', 'write a package that runs at once, with a test and a README')
    .option('--template <kind>', 'pipeline, operation, format, backend or engine', 'pipeline')
    .option('-o, --output <folder>', 'by default, stripline-plugin-<name>');
  withPlugins(
    onPlugin('check [path]', 'check', 'try all that a plugin has, on every back end'),
  ).option('--seed <n>', 'for other random inputs', positive, 1);
  onPlugin('test [folder]', 'test', "run a package's *.test.ts files, with no install or build");
  withPlugins(command(group, 'list', 'say what was found, where, and what failed')).action(
    async (_, self: Command) => (await pluginCommands()).list(self.opts()),
  );
  onPlugin('add <path>', 'add', 'load a file, a folder or a package in every command');
  onPlugin('remove <name>', 'remove', 'stop loading a plugin; no file is deleted');
}
