import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { inputError, kebabCase } from '@stripline/daemon/control';
import * as generator from '@stripline/hdl/generator';
import type { Command } from 'commander';
import {
  firstWord,
  type HdlOptions,
  printHelp,
  readCall,
  refuseStrays,
} from '../calling/hdl-words.ts';
import { printResult, printWarnings, table } from '../printing/output.ts';
import { scopeOf } from '../calling/with-service.ts';

const { FLAG_SCHEMAS } = generator;

function describeCore(manifest: generator.Manifest, folder: string): string[] {
  const { top, ii, lanes, latency, floatLatency, units, resources, settings, schedule } = manifest;
  const { logic, multipliers, blockRams, family } = resources;
  const pixels = lanes === 1 ? 'a pixel' : `${lanes} pixels`;
  const rows = [
    ['rate', `${pixels} every ${ii === 1 ? 'clock' : `${ii} clocks`}`],
    ...(schedule.length > 1 ? [['phases', `${schedule.length}, in turn for each frame`]] : []),
    [
      'latency',
      `${latency} clocks${floatLatency ? `, ${floatLatency} of them in floating point` : ''}`,
    ],
    [
      'units',
      Object.entries(units)
        .map(([name, count]) => `${name}: ${count}`)
        .join(', '),
    ],
    [
      'estimate',
      `on ${family}, logic: ${logic}, multiplier blocks: ${multipliers}, block RAMs: ${blockRams}`,
    ],
    ...settings.map(({ port, parameter, range }) => [
      'port',
      `${port}, ${range.min} to ${range.max}, from ${parameter}`,
    ]),
  ];
  return [`Wrote ${top}, its testbench and its manifest to ${folder}.`, ...table(rows)];
}

export async function generate(command: Command): Promise<void> {
  const options = command.opts<HdlOptions>();
  if (options.help) return printHelp(command, FLAG_SCHEMAS.generate);
  const [name, words] = firstWord(command, 'a pipeline');
  const call = await readCall(FLAG_SCHEMAS.generate, scopeOf(options), name, words, options);
  const { inputs, output: folder } = call.files;
  refuseStrays(command, inputs);
  if (!folder) throw inputError('no-output', 'hdl generate needs a folder.', 'Add -o <folder>.');
  const report = await generator.generate(call.catalogue, call.source, call.flags, folder);
  printWarnings(report.warnings);
  printResult(options, report, () => describeCore(report, folder));
}

function describeFrame(frame: generator.VerifyReport['frames'][number]): string[] {
  const { image, mismatches, firstMismatch: first, clocks, pixels, points, overflowed } = frame;
  const where = first
    ? `; (${first.x}, ${first.y}) is ${first.actual}, and should be ${first.expected}`
    : '';
  return [
    image,
    `${(clocks / pixels).toFixed(3)} clocks a pixel`,
    points === undefined ? '' : `${points} points${overflowed ? ', and more that overflowed' : ''}`,
    mismatches === 0 ? 'equal' : `${mismatches} mismatches${where}`,
  ];
}

export async function verify(command: Command): Promise<void> {
  const options = command.opts<HdlOptions>();
  if (options.help) return printHelp(command, FLAG_SCHEMAS.verify);
  const [folder, words] = firstWord(command, "a core's folder");
  const core = await generator.readManifest(folder);
  const stored = generator.sourceOf(folder, core);
  const more = (options.plugin ?? []).map((name) => (existsSync(name) ? resolve(name) : name));
  const scope = { folder: stored.folder, plugins: [...stored.plugins, ...more] };
  const call = await readCall(FLAG_SCHEMAS.verify, scope, stored.op, words, options);
  refuseStrays(
    command,
    Object.keys(call.flags).map((name) => `--${kebabCase(name)}`),
  );
  const source = { ...stored, params: { ...stored.params, ...call.source.params } };
  const report = await generator.verify(call.catalogue, source, { core, folder }, call.files);
  printWarnings(report.warnings);
  printResult(options, report, () => [
    `${core.top} ${report.mismatches === 0 ? 'equals' : 'differs from'} the reference, with and without stalls.`,
    ...table(report.frames.map(describeFrame)),
    ...table(Object.entries(report.settings).map(([port, value]) => [port, String(value)])),
  ]);
  if (report.mismatches > 0) process.exitCode = 1;
}
