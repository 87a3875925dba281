import {
  inputError,
  type OperationSummary,
  parseOperationWords,
  type RunRequest,
  type Service,
} from '@stripline/daemon/control';
import type { Command } from 'commander';
import { operationHelp } from '../printing/operation-help.ts';
import { type CommonOptions, printResult } from '../printing/output.ts';
import { scopeOf, withService } from './with-service.ts';

type Options = CommonOptions &
  RunRequest['options'] & { readonly output?: string; readonly help?: boolean };

export interface OperationCall {
  readonly service: Service;
  readonly op: OperationSummary;
  /** It has all but the file of `-o`. */
  readonly request: RunRequest;
  readonly options: Options;
}

/** For commands whose first word is an op, and whose other flags depend on it. */
export async function withOperation(
  command: Command,
  options: Options,
  work: (call: OperationCall) => Promise<void>,
): Promise<void> {
  const { json: _json, plugin: _plugin, output: _output, help, ...placement } = options;
  const [name, ...words] = command.args;
  if (name === undefined && help) command.help();
  if (name === undefined || name.startsWith('-')) {
    const message = `${command.name()} needs the name of an op first.`;
    throw inputError('bad-usage', message, '"stripline ops" lists them.');
  }
  await withService(async (service) => {
    const scope = scopeOf(options);
    const [listed] = (await service.list({ ...scope, op: name })).ops;
    // Help and hints must name it as it can be typed, be it a file or a chain.
    const op = { ...listed, name: /[\s|]/.test(name) ? JSON.stringify(name) : name };
    if (help) return printResult(options, op, () => operationHelp(op, command.name() === 'batch'));
    const parsed = parseOperationWords(op, words);
    const request = { ...scope, ...parsed, op: name, options: { ...placement, ...parsed.options } };
    await work({ service, op, request, options });
  });
}

/** The call's outputs, with what `-o` names as the op's first. */
export function outputsOf({ op, request, options }: OperationCall): RunRequest['outputs'] {
  if (options.output === undefined) return request.outputs;
  return { ...request.outputs, [op.outputs[0]?.name ?? 'output']: options.output };
}
