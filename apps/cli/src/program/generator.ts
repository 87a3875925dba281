// The commands of the generator. Their other flags depend on the pipeline, and are read later.

import type { Command } from 'commander';
import { command, withPlugins } from './options.ts';

const coreCommands = (): Promise<typeof import('../commands/hdl-core.ts')> =>
  import('../commands/hdl-core.ts');
const planCommands = (): Promise<typeof import('../commands/hdl-plan.ts')> =>
  import('../commands/hdl-plan.ts');

function openCommand(hdl: Command, name: string, usage: string, description: string): Command {
  return withPlugins(command(hdl, `${name} [words...]`, description))
    .usage(usage)
    .helpOption(false)
    .option('-h, --help', 'this help')
    .allowUnknownOption();
}

export function addGenerator(hdl: Command): void {
  openCommand(
    hdl,
    'plan',
    '[pipeline] --board <profile or file> [--param value...]',
    'say what fits and how fast it runs, with no synthesis',
  ).action(async (_words, _options, self: Command) => (await planCommands()).plan(self));
  openCommand(
    hdl,
    'explore',
    '<pipeline> <image...> [--board B] [--fps F] [-o plot.svg] [--param value...]',
    "compare a core's options by area, rate and error",
  )
    .option('-o, --output <file.svg>', 'also plot them')
    .action(async (_words, _options, self: Command) => (await planCommands()).explore(self));
  openCommand(
    hdl,
    'generate',
    '<pipeline> --width <pixels> -o <folder> [--param value...]',
    'turn a pipeline into a fixed-function Verilog core',
  )
    .option('-o, --output <folder>', 'where the core, its testbench and its manifest go')
    .action(async (_words, _options, self: Command) => (await coreCommands()).generate(self));
  openCommand(
    hdl,
    'verify',
    '<folder> <image...> [-o file] [--param value...]',
    "simulate a core's files, and compare with the reference",
  )
    .option('-o, --output <file>', 'save what the core put out')
    .action(async (_words, _options, self: Command) => (await coreCommands()).verify(self));
}
