import {
  CORE_OPTIONS,
  describeFlags,
  type OperationSummary,
  usageOf,
} from '@stripline/daemon/control';
import { table } from './output.ts';

function section(title: string, rows: readonly string[][]): string[] {
  return rows.length > 0 ? ['', title, ...table(rows)] : [];
}

export function operationHelp(op: OperationSummary, isBatch: boolean): string[] {
  const verb = isBatch ? 'batch' : 'run';
  const usage = isBatch ? '<files, folders or globs...> -o <folder>' : usageOf(op);
  return [
    `Usage: stripline ${verb} ${op.name} ${usage}`,
    '',
    `${op.summary}.`,
    ...section('Parameters:', describeFlags(op.params)),
    ...section('File options:', describeFlags(op.formatOptions)),
    ...section('For a pipeline, to compute as a generated core does:', describeFlags(CORE_OPTIONS)),
    ...section('Example:', op.example ? [[`stripline run ${op.name} ${op.example}`]] : []),
    '',
    `"stripline ${verb} --help" lists the options of every ${verb}.`,
  ];
}
