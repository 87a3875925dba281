import * as generator from '@stripline/hdl/generator';
import type { Command } from 'commander';
import {
  firstWord,
  type HdlOptions,
  NO_PIPELINE,
  parseWords,
  printHelp,
  readCall,
  refuseStrays,
} from '../calling/hdl-words.ts';
import { printResult, printWarnings, table } from '../printing/output.ts';
import { scopeOf } from '../calling/with-service.ts';

const { FLAG_SCHEMAS } = generator;

const RESOURCE_HEADS: Readonly<Record<string, string>> = {
  blockRams: 'block RAMs',
  multipliers: 'multiplier blocks',
};

const figure = (value: number): string => Number(value.toPrecision(3)).toLocaleString('en');

function describePlan(report: generator.Plan): string[] {
  const { board, copies, bound, bounds, resources, ii, storage, hostStages } = report;
  const allowed = Object.entries(bounds).flatMap(([name, count]) =>
    count === undefined ? [] : `${name} ${count}`,
  );
  const [overLink, atPorts] = [report.pixelsPerSecond, report.corePixelsPerSecond].map((rate) =>
    figure(rate / 1e6),
  );
  return [
    `On ${board}: ${copies} ${copies === 1 ? 'copy' : 'copies'}, bound by ${bound}, at ${ii} clock${ii === 1 ? '' : 's'} a pixel.`,
    ...table([
      ['copies allowed by', allowed.join(', ')],
      ['Mpixel/s', `${overLink} over the link, ${atPorts} without it`],
      ...Object.entries(resources).map(([name, { used, available }]) => [
        RESOURCE_HEADS[name] ?? name,
        `about ${used} of ${available}`,
      ]),
      ...storage.map(({ method, detail, traffic }, at) => [
        `${at > 0 ? 'or ' : ''}${method}`,
        traffic === 1 ? detail : `${detail}; ${figure(traffic)} times the bytes`,
      ]),
      ...hostStages.map(({ stage, reason }) => ['on the host', `${stage}: ${reason}`]),
    ]),
  ];
}

function planOverlay(command: Command): void {
  const { flags, inputs } = parseWords(FLAG_SCHEMAS.plan, NO_PIPELINE, command.args);
  refuseStrays(command, inputs);
  const report = generator.sizeOverlay(flags);
  printResult(command.opts(), report, () => [
    ...describePlan(report),
    `That is for a 3x3 filter. The area and the rates are of the overlay ` +
      `that "hdl build" makes, with compute units: ${report.computeUnits}.`,
  ]);
}

export async function plan(command: Command): Promise<void> {
  const options = command.opts<HdlOptions>();
  if (options.help) return printHelp(command, FLAG_SCHEMAS.plan);
  const [name, ...words] = command.args;
  if (name === undefined || name.startsWith('-')) return planOverlay(command);
  const { catalogue, source, flags, files } = await readCall(
    FLAG_SCHEMAS.plan,
    scopeOf(options),
    name,
    words,
    options,
  );
  refuseStrays(command, files.inputs);
  const report = await generator.plan(catalogue, source, flags);
  printResult(options, report, () => [
    ...describePlan(report),
    `Give "hdl generate" ${report.flags}.`,
  ]);
}

function describeVerdict({
  best,
  choices,
  fps,
  maxError,
  commonFlags,
}: generator.Exploration): string {
  if (best) return `The smallest that will do: ${commonFlags} ${best.flags}`;
  const accurate = choices.filter(({ error }) => error <= maxError);
  if (accurate.length === 0) {
    return `None is within --max-error ${maxError}. The least error is ${Math.min(...choices.map(({ error }) => error))}.`;
  }
  const fastest = accurate.reduce((a, b) => (b.fps > a.fps ? b : a));
  return `None reaches --fps ${fps}. The nearest is ${fastest.flags}, at ${figure(fastest.fps)}.`;
}

function describeExploration(report: generator.Exploration): string[] {
  const hasTable = report.choices.some(({ efficiency }) => efficiency !== undefined);
  const [bestTable] = hasTable
    ? []
    : report.poorTables.toSorted((a, b) => (b.efficiency ?? 0) - (a.efficiency ?? 0));
  const rows = report.choices.map((choice) => [
    choice === report.best ? '*' : '',
    choice.flags,
    ...[choice.logic, choice.multipliers, choice.blockRams].map(String),
    figure(choice.fps),
    String(choice.error),
    `${(100 * choice.changed).toFixed(2)}%`,
  ]);
  return [
    `Frames of ${report.frame}, at ${report.clockMhz} MHz and at the core's own ports:`,
    ...table([
      ['', 'options', 'logic', 'multipliers', 'block RAMs', 'frames/s', 'error', 'changed'],
      ...rows,
    ]),
    ...(bestTable
      ? [
          `No table scores above a second lane's 1. The best tried is ${bestTable.flags}, with ${figure(bestTable.efficiency ?? 0)}.`,
        ]
      : []),
    describeVerdict(report),
  ];
}

export async function explore(command: Command): Promise<void> {
  const options = command.opts<HdlOptions>();
  if (options.help) return printHelp(command, FLAG_SCHEMAS.explore);
  const [name, words] = firstWord(command, 'a pipeline');
  const { catalogue, source, flags, files } = await readCall(
    FLAG_SCHEMAS.explore,
    scopeOf(options),
    name,
    words,
    options,
  );
  const report = await generator.explore(catalogue, source, flags, files);
  printWarnings(report.warnings);
  printResult(options, report, () => describeExploration(report));
}
