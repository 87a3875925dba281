// The commands for the daemon and its batches.

import type { Command } from 'commander';
import { command, number, operationCommand, positive } from './options.ts';

const daemonCommands = (): Promise<typeof import('../commands/daemon.ts')> =>
  import('../commands/daemon.ts');
const jobCommands = (): Promise<typeof import('../commands/jobs.ts')> =>
  import('../commands/jobs.ts');

function addBatch(program: Command): void {
  operationCommand(program, 'batch', 'queue an op for many files, as a job that survives crashes')
    .usage('<op> <files, folders or globs...> -o <folder> [--param value...]')
    .option('-o, --output <folder>', 'where the results go, each named after its input')
    .option('--ext <extension>', 'their format; for images, png by default')
    .option('--manifest <csv>', 'an item to a row: its inputs, then its output')
    .option('--wait', 'stay until the job ends, and exit 1 unless every item is done')
    .option('--verify', 'also run the reference, and fail an item on a difference')
    .option('--time-limit <seconds>', 'for each item (default 3600)', number)
    .option(
      '--memory-limit <MB>',
      "for each worker; by default, its share of the machine's",
      number,
    )
    .option('--retries <n>', 'after a crash, or for want of a board (default 3)', number)
    .action(async (_op, _inputs, _options, self: Command) => (await jobCommands()).batch(self));
}

function addJobs(program: Command): void {
  const jobs = program
    .command('jobs')
    .description('follow and control batches; as an id, "last" is the newest');
  const list = jobs
    .command('list', { isDefault: true })
    .description('list the jobs, the newest first');
  list
    .option('--json', 'print one JSON object')
    .option('--limit <n>', 'how many', positive, 100)
    .action(async (_, self: Command) => (await jobCommands()).list(self.opts()));

  type Verb = 'show' | 'wait' | 'cancel' | 'retry' | 'save' | 'remove';
  const onJob = (usage: string, verb: Verb, description: string): Command =>
    command(jobs, `${usage} <id>`, description).action(async (id: string, _, self: Command) => {
      const commands = await jobCommands();
      await commands[verb](await commands.reach(id), self.opts());
    });
  onJob('show', 'show', 'show a job and its items')
    .option('--state <state>', 'only the queued, running, done, failed or cancelled items')
    .option('--offset <n>', 'how many items to pass over', number);
  onJob('wait', 'wait', 'wait for a job to end, and exit 1 unless every item is done').option(
    '--timeout <seconds>',
    'give up after so long; the job goes on',
    positive,
  );
  onJob('cancel', 'cancel', 'stop a job; what is done stays');
  onJob('retry', 'retry', 'queue again the items that are not done');
  onJob('export', 'save', 'give every item with its figures, as CSV or JSON').option(
    '-o, --output <file>',
    'a .csv or .json file, in place of standard output',
  );
  onJob('remove', 'remove', 'forget a job that has ended; its outputs stay');
}

function addControl(program: Command): void {
  const group = program
    .command('daemon')
    .description('run batches, share boards and serve the bench page');
  type Verb = 'start' | 'stop' | 'status' | 'logs' | 'open' | 'unit';
  const onDaemon = (verb: Verb, description: string): Command =>
    command(group, verb, description).action(async (_, self: Command) =>
      (await daemonCommands())[verb](self.opts()),
    );
  onDaemon('start', 'start the daemon, and return once it answers')
    .option('--foreground', 'stay in this process, and log to standard error too')
    .option('--port <n>', 'serve the bench page and the API on loopback; 0 picks a port', number)
    .option('--redis <url>', 'share jobs with the other daemons on this Redis')
    .option(
      '--workers <n>',
      'how many items run on the CPU at once; by default, one a core',
      number,
    );
  onDaemon('stop', 'stop the daemon; its jobs go on when it next starts');
  onDaemon('status', 'say whether the daemon is running, and where');
  onDaemon('logs', "print the end of the daemon's log").option(
    '-n, --lines <n>',
    'how many lines',
    number,
    100,
  );
  onDaemon('open', 'open the bench page, and start the daemon if need be').option(
    '--no-browser',
    'only print its address',
  );
  onDaemon('unit', 'print a systemd user unit that keeps the daemon running');
}

export function addDaemon(program: Command): void {
  addBatch(program);
  addJobs(program);
  addControl(program);
}
