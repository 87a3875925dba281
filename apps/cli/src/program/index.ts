// The commands and their options. Each command's code is imported only when it runs, so that help
// loads nothing but commander.

import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import { Command, Option } from 'commander';
import type { SampleWriter } from '../commands/samples.ts';
import { addDaemon } from './daemon.ts';
import { commandLines, exampleText, leavesOf } from './examples.ts';
import { addHardware } from './hardware.ts';
import { command, number, operationCommand, withPlugins } from './options.ts';
import { addPlugins } from './plugin.ts';

const { version: VERSION } = createRequire(import.meta.url)('../../package.json') as {
  version: string;
};

function addOperations(program: Command): void {
  operationCommand(program, 'run', 'run an op, a .ts file, or a chain such as "gaussian | sobel"')
    .usage('<op> <input...> -o <output> [--param value...]')
    .option('-o, --output <file>', 'where the result goes; its extension chooses the format')
    .option('--strip-rows <n>', 'the most rows in a strip; it never changes a result', number)
    .option('--link-trace <file>', 'record the link\'s bytes, for "board trace"', (path) =>
      resolve(path),
    )
    .option('--vcd <file>', "record a virtual board's signals", (path) => resolve(path))
    .option('--verify', 'also run the reference, and fail on a difference')
    .action(async (_op, _inputs, _options, self: Command) =>
      (await import('../commands/run.ts')).run(self),
    );

  operationCommand(program, 'explain', "show an op's stages, ranges, placement and estimated time")
    .usage('<op> [input...] [-o graph.svg] [--param value...]')
    .option('-o, --output <file.svg>', 'also draw the graph')
    .action(async (_op, _inputs, _options, self: Command) =>
      (await import('../commands/explain.ts')).explain(self),
    );

  withPlugins(command(program, 'ops', 'list the operations')).action(async (_, self: Command) =>
    (await import('../commands/ops.ts')).ops(self.opts()),
  );
}

function addAids(program: Command, writeSamples: SampleWriter): void {
  command(program, 'samples <folder>', 'write the files that the examples name').action(
    async (folder: string, _, self: Command) =>
      (await import('../commands/samples.ts')).samples(writeSamples, folder, self.opts()),
  );
  command(program, 'completion [words...]', 'print a script that completes commands, ops and flags')
    .usage('bash|zsh|fish')
    .addOption(new Option('--suggest').hideHelp())
    .action(async (_words, _options, self: Command) =>
      (await import('../commands/completion.ts')).completion(program, self),
    );
}

export function createProgram(writeSamples: SampleWriter): Command {
  const program = new Command('stripline')
    .description('Image pipelines that give the same bytes on an FPGA board and on the CPU.')
    .version(VERSION)
    .exitOverride()
    .configureOutput({ outputError() {} })
    .addHelpText('after', `${exampleText('samples')}\n  cd trial\n  ${commandLines('run')[0]}`);
  addOperations(program);
  addDaemon(program);
  addHardware(program);
  addPlugins(program);
  addAids(program, writeSamples);
  for (const [name, leaf] of leavesOf(program)) leaf.addHelpText('after', exampleText(name));
  return program;
}
