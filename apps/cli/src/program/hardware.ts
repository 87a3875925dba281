// The commands for boards and gateware.

import { resolve } from 'node:path';
import type { Command } from 'commander';
import { addGenerator } from './generator.ts';
import { command, positive, withPlugins } from './options.ts';

const boardCommands = (): Promise<typeof import('../commands/board.ts')> =>
  import('../commands/board.ts');
const hardwareCommands = (): Promise<typeof import('../commands/hardware.ts')> =>
  import('../commands/hardware.ts');

function withEngines(target: Command): Command {
  const split = (names: string): string[] => names.split(',').filter(Boolean);
  return withPlugins(target)
    .option('--engines <a,b>', "the overlay's engines", split, ['pipeline'])
    .option('--core <folder>', 'in their place, a core from "hdl generate --board"');
}

function addBoardList(board: Command): void {
  command(
    board,
    'list',
    'list the known boards, and bridges that are attached; it writes to none',
  ).action(async (_, self: Command) => (await boardCommands()).list(self.opts()));
  command(board, 'add <alias>', 'make a board known, so that jobs use it when it is attached')
    .requiredOption('--port <port>', 'a path, or a port from "board list"')
    .action(async (alias: string, _, self: Command) =>
      (await boardCommands()).add(alias, self.opts()),
    );
  command(board, 'remove <alias>', 'forget a board').action(
    async (alias: string, _, self: Command) => (await boardCommands()).remove(alias, self.opts()),
  );
}

function addBoardControl(board: Command): void {
  const onBoard = (verb: 'info' | 'selftest' | 'monitor', description: string): Command =>
    withPlugins(command(board, `${verb} [board]`, description)).action(
      async (name: string | undefined, _, self: Command) =>
        (await boardCommands())[verb](name, self.opts()),
    );
  onBoard('info', "show a board's clock, link and engines");
  command(
    board,
    'flash <board> <build>',
    "load a build's folder or a bitstream, with openFPGALoader",
  )
    .option('--permanent', 'write to flash memory, so that it outlasts the power')
    .option('--via <board>', "load through this bridge, where the link's own cannot")
    .option('--loader <name>', "the board's name in openFPGALoader, if the build does not say")
    .action(async (name: string, build: string, _, self: Command) =>
      (await boardCommands()).flash(name, build, self.opts()),
    );
  onBoard('selftest', "test a board's link, and its engines against the reference");
  onBoard('monitor', "watch a board's link, through unplugging and back")
    .option('--count <n>', 'stop after so many samples', positive)
    .option('--interval <seconds>', 'the time between samples', positive, 1);
}

function addBoardDebugging(board: Command): void {
  const onRegister = (usage: string, description: string): Command =>
    withPlugins(command(board, usage, description)).option(
      '--engine <name>',
      "by default, the board's first",
    );
  onRegister('peek <board> <register>', "read an engine's register, by name or index").action(
    async (name: string, register: string, _, self: Command) =>
      (await boardCommands()).register(name, { register }, self.opts()),
  );
  onRegister('poke <board> <register> <value>', 'write a register, and read it back').action(
    async (name: string, register: string, value: string, _, self: Command) =>
      (await boardCommands()).register(name, { register, value }, self.opts()),
  );
  command(board, 'trace <file>', 'decode what "run --link-trace" recorded').action(
    async (path: string, _, self: Command) => (await boardCommands()).trace(path, self.opts()),
  );
  withEngines(command(board, 'sim', "be a virtual board: the overlay's Verilog, simulated"))
    .requiredOption('--stdio', "speak the link's bytes on standard input and output")
    .option(
      '--profile <name or file>',
      "the board to stand in for; by default icebreaker, or the core's",
    )
    .option('--vcd <file>', 'record its signals', (path) => resolve(path))
    .action(async (_, self: Command) => (await hardwareCommands()).simulate(self.opts()));
}

export function addHardware(program: Command): void {
  const board = program.command('board').description('work with boards');
  addBoardList(board);
  addBoardControl(board);
  addBoardDebugging(board);

  const hdl = program.command('hdl').description('build gateware');
  withEngines(
    command(hdl, 'build', 'build the overlay or a core as a bitstream, with its area and timing'),
  )
    .option(
      '--board <profile or file>',
      'icebreaker, hx8k, ulx3s-25f, ulx3s-85f, ulx3s-85f-fifo or a board file',
    )
    .requiredOption('-o, --output <folder>', 'where the bitstream and the report go')
    .action(async (_, self: Command) => (await hardwareCommands()).build(self.opts()));
  addGenerator(hdl);

  command(program, 'doctor', 'say what is missing or misconfigured, and the fix').action(
    async (_, self: Command) => (await import('../commands/doctor.ts')).doctor(self.opts()),
  );
}
