// The commands and their options. Each command's code is imported only when it runs, so that help
// loads nothing but commander.

import { createRequire } from 'node:module';
import { Command } from 'commander';

const { version: VERSION } = createRequire(import.meta.url)('../package.json') as {
  version: string;
};

/** Words that are not numbers are passed on as they are, for the service to refuse by name. */
function number(text: string): number | string {
  return text.trim() !== '' && Number.isFinite(Number(text)) ? Number(text) : text;
}

function command(parent: Command, usage: string, description: string): Command {
  return parent.command(usage).description(description).option('--json', 'print one JSON object');
}

function withPlugins(target: Command): Command {
  const collect = (name: string, earlier: string[] = []): string[] => [...earlier, name];
  return target.option('--plugin <file or package>', 'load one more plugin; repeatable', collect);
}

function withEngines(target: Command): Command {
  const split = (names: string): string[] => names.split(',').filter(Boolean);
  return withPlugins(target).option('--engines <a,b>', "the overlay's engines", split, [
    'pipeline',
  ]);
}

function addRun(program: Command): void {
  withPlugins(
    command(program, 'run [op] [inputs...]', 'run one operation, by name or from a .ts file'),
  )
    .usage('<op> <input...> -o <output> [--param value...]')
    .option('-o, --output <file>', 'where the result goes; its extension chooses the format')
    .option('--backend <name>', 'auto (default), fastest, board, cpu or reference')
    .option('--board <board>', "a serial port's path, sim, or sim:<profile>")
    .option('--tier <tier>', 'for the cpu: auto (default), wasm or native')
    .option('--threads <n>', 'for the cpu; by default, as many as pay', number)
    .option('--strip-rows <n>', 'the most rows in a strip; it never changes a result', number)
    .option('--verify', 'also run the reference, and fail on a difference')
    .helpOption(false)
    .option('-h, --help', "this help, or with an op, that op's parameters")
    .allowUnknownOption()
    .action(async (_op, _inputs, _options, self: Command) =>
      (await import('./commands/run.ts')).run(self),
    );

  withPlugins(command(program, 'ops', 'list the operations')).action(async (_, self: Command) =>
    (await import('./commands/ops.ts')).ops(self.opts()),
  );
}

function addDaemon(program: Command): void {
  const group = program.command('daemon').description('share boards, and keep operations warm');
  const act = (name: 'start' | 'stop' | 'status' | 'logs') => async (_: unknown, self: Command) =>
    (await import('./commands/daemon.ts'))[name](self.opts());
  command(group, 'start', 'start the daemon, and return once it answers')
    .option('--foreground', 'stay in this process, and log to standard error')
    .action(act('start'));
  command(group, 'stop', 'stop the daemon').action(act('stop'));
  command(group, 'status', 'say whether the daemon is running').action(act('status'));
  command(group, 'logs', "print the end of the daemon's log")
    .option('-n, --lines <n>', 'how many lines', number, 100)
    .action(act('logs'));
}

function addHardware(program: Command): void {
  const board = program.command('board').description('work with boards');
  withEngines(command(board, 'sim', "be a virtual board: the overlay's Verilog, simulated"))
    .requiredOption('--stdio', "speak the link's bytes on standard input and output")
    .option('--profile <name>', 'the board to stand in for', 'icebreaker')
    .action(async (_, self: Command) =>
      (await import('./commands/hardware.ts')).simulate(self.opts()),
    );

  const hdl = program.command('hdl').description('build gateware');
  withEngines(command(hdl, 'build', 'build the overlay as a bitstream, with its area and timing'))
    .requiredOption('--board <profile>', 'the board to build for')
    .requiredOption('-o, --output <folder>', 'where the bitstream and the report go')
    .action(async (_, self: Command) =>
      (await import('./commands/hardware.ts')).build(self.opts()),
    );
}

export function createProgram(): Command {
  const program = new Command('stripline')
    .description('Image pipelines that give the same bytes on an FPGA board and on the CPU.')
    .version(VERSION)
    .exitOverride()
    .configureOutput({ outputError() {} })
    .addHelpText('after', '\nExample:\n  stripline run gaussian wafer.png -o smooth.png --size 5');
  addRun(program);
  addDaemon(program);
  addHardware(program);
  return program;
}
