import { once } from 'node:events';
import { relative } from 'node:path';
import { inputError } from '@stripline/daemon/control';
import { simulator } from '@stripline/driver';
import { type BoardProfile, buildBitstream, chooseEngines, loadProfile } from '@stripline/hdl';
import { type Engines, loadEngines } from '../calling/load-engines.ts';
import { type CommonOptions, printNote, printResult, table } from '../printing/output.ts';

interface EngineOptions extends CommonOptions {
  readonly engines: readonly string[];
  readonly core?: string;
}

/** A core brings the board that it was generated for, unless another is named. */
async function contentsOf(
  options: EngineOptions,
  board: string | undefined,
): Promise<{ profile: BoardProfile; engines: Engines }> {
  if (options.core === undefined) {
    return {
      profile: loadProfile(board),
      engines: chooseEngines(await loadEngines(options), options.engines),
    };
  }
  const { loadCore } = await import('@stripline/hdl/generator');
  const { profile, engine } = await loadCore(options.core);
  return { profile: board === undefined ? profile : loadProfile(board), engines: [engine] };
}

/** Standard input is left unread until the board is ready, so that a writer can tell when it is. */
export async function simulate(
  options: EngineOptions & { profile?: string; vcd?: string },
): Promise<void> {
  const onCompiling = (): void => printNote('Compiling the virtual board, this once.');
  const { profile, engines } = await contentsOf(options, options.profile);
  const connect = simulator(profile, engines, { vcd: options.vcd, onCompiling });
  const board = await connect({
    onData: (bytes) => process.stdout.write(bytes),
    onEnd: () => process.stdin.destroy(),
  });
  process.stdin.on('data', (bytes: Buffer) => board.write(bytes));
  await Promise.race([once(process.stdin, 'end'), once(process.stdin, 'close')]);
  await board.close();
}

export async function build(
  options: EngineOptions & { board?: string; output: string },
): Promise<void> {
  if ((options.board ?? options.core) === undefined) {
    throw inputError(
      'bad-usage',
      'hdl build needs --board or --core.',
      'Add --board icebreaker, say.',
    );
  }
  const report = await buildBitstream({
    ...(await contentsOf(options, options.board)),
    folder: options.output,
    onStep: (step) => printNote(`${step}.`),
  });
  printResult(options, report, () => [
    `Wrote ${relative('', report.bitstream)}${report.cached ? ', from the cache' : ''}: ` +
      `it runs at ${report.clockMhz} MHz, and could reach ${report.fmaxMhz}.`,
    ...table(
      Object.entries(report.resources).map(([name, { used, available }]) => [
        name,
        `${used} of ${available}`,
      ]),
    ),
  ]);
}
