import { relative } from 'node:path';
import { openBench } from '@stripline/daemon';
import { lentBoards } from '@stripline/daemon/control';
import { type Bench, decodeTrace, type Sample, type TracedFrame } from '@stripline/driver';
import { loadEngines } from '../calling/load-engines.ts';
import {
  type CommonOptions,
  printNote,
  printResult,
  printWarnings,
  table,
} from '../printing/output.ts';

type Name = string | undefined;

async function withBench(
  options: CommonOptions,
  work: (bench: Bench) => Promise<void>,
): Promise<void> {
  const bench = await openBench(await loadEngines(options));
  await work(bench).finally(() => bench.close());
}

function describeLink({
  baud,
  bytesPerMs = 0,
  roundTripMs = 0,
  badFrames,
  lineErrors,
}: Omit<Sample, 'time'>): string {
  const speed = `${Math.round(bytesPerMs)} kB/s, ${roundTripMs.toFixed(1)} ms a round trip`;
  return `${baud ? `${baud} baud, ` : ''}${speed}, ${badFrames} bad frames, ${lineErrors} line errors`;
}

export function list(options: CommonOptions): Promise<void> {
  return withBench(options, async (bench) => {
    const listing = await bench.list();
    const { boards, candidates } = listing;
    printWarnings(listing.warnings);
    const leases = await lentBoards();
    printResult(options, { ...listing, leases }, () => [
      boards.length > 0 ? 'Known boards:' : 'No board has been added.',
      ...table(
        boards.map(({ alias, port, attached }) => [
          alias,
          port,
          attached ? 'attached' : 'not attached',
        ]),
      ),
      ...leases.map(({ alias, port, holder, heldSince, waiting }) => {
        const queue = waiting.length > 0 ? `; waiting: ${waiting.join(', ')}` : '';
        return `${alias ?? port} is lent to ${holder} since ${heldSince}${queue}`;
      }),
      ...(candidates.length > 0
        ? ['Attached, for "stripline board add <alias> --port <port>":']
        : []),
      ...table(candidates.map(({ port, path = '', product = '' }) => [port, path, product])),
    ]);
  });
}

export function add(alias: string, options: CommonOptions & { port: string }): Promise<void> {
  return withBench(options, async (bench) => {
    const added = await bench.add(alias, options.port);
    printWarnings(added.warnings);
    printResult(options, added, () => [`Added ${alias}, on ${added.board.port}.`]);
  });
}

export function remove(alias: string, options: CommonOptions): Promise<void> {
  return withBench(options, async (bench) => {
    printResult(options, { board: await bench.remove(alias) }, () => [`Removed ${alias}.`]);
  });
}

export function info(name: Name, options: CommonOptions): Promise<void> {
  return withBench(options, async (bench) => {
    const board = await bench.info(name);
    const describeShape = (shape: object | undefined): string =>
      shape
        ? Object.entries(shape)
            .map((entry) => entry.join(' '))
            .join(', ')
        : 'from a plugin that is not loaded';
    printResult(options, { board }, () => [
      `${board.name}: ${board.profile ?? 'a board of your own'} at ${board.clockMhz} MHz, protocol ${board.protocol}`,
      ...table([
        ['link', describeLink(board)],
        ['buffer', `${board.bufferBytes} bytes`],
        ...board.engines.map((engine) => [`engine ${engine.name}`, describeShape(engine.shape)]),
      ]),
    ]);
  });
}

export function flash(
  name: string,
  build: string,
  options: CommonOptions & { via?: string; loader?: string; permanent?: boolean },
): Promise<void> {
  return withBench(options, async (bench) => {
    const loaded = await bench.flash(name, {
      ...options,
      build,
      onStep: (step) => printNote(`${step}.`),
    });
    printResult(options, loaded, () => [`${loaded.board} runs ${relative('', loaded.bitstream)}.`]);
  });
}

export function selftest(name: Name, options: CommonOptions): Promise<void> {
  return withBench(options, async (bench) => {
    const tests = await bench.selftest(name);
    const passed = tests.every(({ outcome }) => outcome !== 'failed');
    if (!passed) process.exitCode = 1;
    printResult(options, { passed, tests }, () =>
      table(tests.map((test) => [test.name, test.outcome, test.detail])),
    );
  });
}

/** JSON is one object, so it is printed only at the end. */
export function monitor(
  name: Name,
  options: CommonOptions & { count?: number; interval: number },
): Promise<void> {
  const { json, count = json ? 1 : Infinity, interval } = options;
  return withBench(options, async (bench) => {
    const samples: Sample[] = [];
    for await (const sample of bench.monitor(name, count, 1000 * interval)) {
      if (json) samples.push(sample);
      else {
        printResult(options, sample, () => [
          `${sample.time}  ${sample.fault ?? describeLink(sample)}`,
        ]);
      }
    }
    printResult(options, { samples }, () => []);
  });
}

export function register(
  name: string,
  access: { register: string; value?: string },
  options: CommonOptions & { engine?: string },
): Promise<void> {
  return withBench(options, async (bench) => {
    const reading = await bench.register(name, { ...access, engine: options.engine });
    const hex = reading.value.toString(16).padStart(4, '0');
    printResult(options, reading, () => [
      `${reading.engine} ${access.register} = ${reading.value} (0x${hex})`,
    ]);
  });
}

function describeFrame({ ms, board, to, kind, fields }: TracedFrame): string {
  const values = Object.entries(fields).map(([field, value]) => `${field}=${value}`);
  return `${ms.toFixed(2).padStart(9)} ms  ${to === 'board' ? '->' : '<-'} ${board}  ${kind} ${values.join(' ')}`;
}

export async function trace(path: string, options: CommonOptions): Promise<void> {
  const frames: TracedFrame[] = [];
  for await (const frame of decodeTrace(path)) {
    if (options.json) frames.push(frame);
    else printResult(options, frame, () => [describeFrame(frame)]);
  }
  printResult(options, { frames }, () => []);
}
