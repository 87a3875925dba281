import { relative } from 'node:path';
import { inputError, type RunReport, type RunRequest } from '@stripline/daemon/control';
import type { Command } from 'commander';
import { parseOperationWords } from '../flags.ts';
import { operationHelp } from '../operation-help.ts';
import { type CommonOptions, printResult, printWarnings, showProgress, table } from '../output.ts';
import { scopeOf, withService } from '../with-service.ts';

type RunOptions = CommonOptions &
  RunRequest['options'] & { readonly output?: string; readonly help?: boolean };

/** A list is given by its length; --json has the whole of it. */
function briefly(value: unknown): string {
  if (!Array.isArray(value)) return typeof value === 'string' ? value : JSON.stringify(value);
  const isNested = value.length > 0 && value.length <= 4 && value.every(Array.isArray);
  return isNested ? value.map(briefly).join(', ') : String(value.length);
}

function describe({ op, outputs, result, placement, timing, verified }: RunReport): string[] {
  const written = outputs.map((path) => relative('', path)).join(', ');
  return [
    `${op}: ${written ? `wrote ${written}` : 'done'} in ${Math.round(timing.totalMs)} ms${verified ? ', verified' : ''}`,
    ...table(placement.map(({ stage, backend, reason }) => [stage, backend, reason])),
    ...Object.entries(result).map(([name, value]) => `  ${name}: ${briefly(value)}`),
  ];
}

export async function run(command: Command): Promise<void> {
  const options = command.opts<RunOptions>();
  const { json: _json, plugin: _plugin, help, output, ...placement } = options;
  const [name, ...words] = command.args;
  if (name === undefined && help) command.help();
  if (name === undefined || name.startsWith('-')) {
    throw inputError(
      'bad-usage',
      'run needs the name of an op first.',
      '"stripline ops" lists them.',
    );
  }
  await withService(async (service) => {
    const scope = scopeOf(options);
    const [op] = (await service.list({ ...scope, op: name })).ops;
    if (help) return printResult(options, op, () => operationHelp(op));
    const parsed = parseOperationWords(op, words);
    if (output !== undefined) parsed.outputs[op.outputs[0]?.name ?? 'output'] = output;
    const report = await service.run(
      { ...scope, ...parsed, op: name, options: placement },
      { onProgress: showProgress() },
    );
    printWarnings(report.warnings);
    printResult(options, report, () => describe(report));
  });
}
