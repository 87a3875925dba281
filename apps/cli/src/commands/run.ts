import { relative } from 'node:path';
import type { RunReport } from '@stripline/daemon/control';
import type { Command } from 'commander';
import { outputsOf, withOperation } from '../calling/with-operation.ts';
import { printResult, printWarnings, showProgress, table } from '../printing/output.ts';

const LONGEST_LIST = 4;

/** A long list is given by its length; --json has the whole of it. */
function briefly(value: unknown): string {
  if (!Array.isArray(value)) return typeof value === 'string' ? value : JSON.stringify(value);
  const isShort = value.length > 0 && value.length <= LONGEST_LIST;
  if (isShort && value.every((item) => typeof item !== 'object')) return `[${value.join(', ')}]`;
  const isNested = isShort && value.every(Array.isArray);
  return isNested ? value.map(briefly).join(', ') : `${value.length} items`;
}

function describe({ op, outputs, result, placement, timing, verified }: RunReport): string[] {
  const written = outputs.map((path) => relative('', path)).join(', ');
  return [
    `${op}: ${written ? `wrote ${written}` : 'done'} in ${Math.round(timing.totalMs)} ms${verified ? ', verified' : ''}`,
    ...table(placement.map(({ stage, backend, reason }) => [stage, backend, reason])),
    ...Object.entries(result).map(([name, value]) => `  ${name}: ${briefly(value)}`),
  ];
}

export function run(command: Command): Promise<void> {
  return withOperation(command, command.opts(), async (call) => {
    const { service, request, options } = call;
    const outputs = outputsOf(call);
    const report = await service.run({ ...request, outputs }, { onProgress: showProgress() });
    printWarnings(report.warnings);
    printResult(options, report, () => describe(report));
  });
}
