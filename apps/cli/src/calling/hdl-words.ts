// The words of an hdl command: a pipeline's own flags, among the command's.

import { LocalService } from '@stripline/daemon';
import {
  camelCase,
  describeFlags,
  inputError,
  type JsonSchema,
  type OperationSummary,
  parseOperationWords,
  type Scope,
} from '@stripline/daemon/control';
import type { Catalogue, ImageFiles, PipelineSource } from '@stripline/hdl/generator';
import type { Command } from 'commander';
import { exampleText } from '../program/examples.ts';
import { type CommonOptions, printResult, printWarnings, table } from '../printing/output.ts';

export interface HdlOptions extends CommonOptions {
  readonly output?: string;
  readonly help?: boolean;
}

export interface HdlCall {
  readonly catalogue: Catalogue;
  readonly source: PipelineSource;
  readonly flags: Record<string, unknown>;
  readonly files: ImageFiles;
}

export const NO_PIPELINE: OperationSummary = {
  name: 'the overlay',
  plugin: '',
  summary: '',
  inputs: [],
  outputs: [],
  params: {},
  formatOptions: {},
};

/** A flag that the pipeline also has is written `--core-width`. */
function ownFlags({ properties = {} }: JsonSchema, op: OperationSummary): Map<string, string> {
  const typed = (name: string): string =>
    Object.hasOwn(op.params.properties ?? {}, name) ? camelCase(`core-${name}`) : name;
  return new Map(Object.keys(properties).map((name) => [typed(name), name]));
}

export function parseWords(
  schema: JsonSchema,
  op: OperationSummary,
  words: readonly string[],
): Pick<HdlCall, 'flags'> & Pick<PipelineSource, 'params'> & Omit<ImageFiles, 'output'> {
  const names = ownFlags(schema, op);
  const own = [...names].map(([typed, name]) => [typed, schema.properties?.[name] ?? {}] as const);
  const properties = { ...op.formatOptions.properties, ...Object.fromEntries(own) };
  const parsed = parseOperationWords({ ...op, outputs: [], formatOptions: { properties } }, words);
  const flags = { ...parsed.options };
  const formatOptions: Record<string, unknown> = {};
  for (const [typed, value] of Object.entries(parsed.formatOptions)) {
    (names.has(typed) ? flags : formatOptions)[names.get(typed) ?? typed] = value;
  }
  return { flags, formatOptions, params: parsed.params, inputs: parsed.inputs };
}

export async function readCall(
  schema: JsonSchema,
  scope: Scope,
  name: string,
  words: readonly string[],
  { output }: HdlOptions,
): Promise<HdlCall> {
  const service = new LocalService();
  const { ops, warnings } = await service.list({ ...scope, op: name });
  printWarnings(warnings);
  const { flags, params, ...files } = parseWords(schema, { ...ops[0], name }, words);
  return {
    catalogue: await service.catalogue(scope),
    source: { op: name, params, plugins: scope.plugins, folder: scope.folder },
    flags,
    files: { ...files, output },
  };
}

export function printHelp(command: Command, schema: JsonSchema): void {
  const rows = describeFlags(schema);
  printResult(command.opts(), schema, () => [
    command.helpInformation().trimEnd(),
    ...(rows.length > 0 ? table(rows) : []),
    '',
    'A pipeline\'s parameters are flags, as in "run".',
    exampleText(`hdl ${command.name()}`),
  ]);
}

function usageError(command: Command, cause: string): Error {
  const name = `hdl ${command.name()}`;
  return inputError(
    'bad-usage',
    `${name} ${cause}.`,
    `Write: stripline ${name} ${command.usage()}`,
  );
}

/** The command's first word, and the rest. */
export function firstWord(command: Command, what: string): [string, string[]] {
  const [first, ...rest] = command.args;
  if (first !== undefined && !first.startsWith('-')) return [first, rest];
  throw usageError(command, `needs ${what} first`);
}

export function refuseStrays(command: Command, strays: readonly string[]): void {
  if (strays.length > 0) throw usageError(command, `does not take ${strays[0]}`);
}
