import {
  type JsonSchema,
  kebabCase,
  type OperationSummary,
  type PortSummary,
  typesOf,
} from '@stripline/daemon/control';

import { table } from './output.ts';

/** Bounds this wide come from the type, and say nothing. */
const WIDEST_SHOWN_BOUND = 2 ** 30;

function placeholderOf(schema: JsonSchema): string {
  const { minimum = -Infinity, maximum = Infinity } = schema;
  const types = typesOf(schema);
  if (schema.enum) return ` ${schema.enum.join('|')}`;
  if (Math.max(-minimum, maximum) < WIDEST_SHOWN_BOUND) return ` <${minimum}..${maximum}>`;
  if (types.join() === 'boolean') return '';
  return types.includes('string') || types.includes('array') ? ' <text>' : ' <number>';
}

function flagRows({ properties = {}, required = [] }: JsonSchema): string[][] {
  return Object.entries(properties).map(([name, schema]) => {
    const fallback =
      typeof schema.default === 'string' ? schema.default : JSON.stringify(schema.default);
    const note = required.includes(name) ? '(required)' : fallback && `(default ${fallback})`;
    return [
      `--${kebabCase(name)}${placeholderOf(schema)}`,
      [schema.description, note].filter(Boolean).join(' '),
    ];
  });
}

function section(title: string, rows: readonly string[][]): string[] {
  return rows.length > 0 ? ['', title, ...table(rows)] : [];
}

function inputWord({ name, optional, repeated }: PortSummary): string {
  const text = repeated ? `${name}...` : name;
  return optional ? `[${text}]` : `<${text}>`;
}

function outputWord({ name, kind, optional }: PortSummary, index: number): string {
  const text = `${index === 0 ? '-o' : `--${kebabCase(name)}`} <${kind}>`;
  return optional ? `[${text}]` : text;
}

export function operationHelp(op: OperationSummary): string[] {
  const usage = [...op.inputs.map(inputWord), ...op.outputs.map(outputWord)].join(' ');
  return [
    `Usage: stripline run ${op.name} ${usage}`,
    '',
    `${op.summary}.`,
    ...section('Parameters:', flagRows(op.params)),
    ...section('File options:', flagRows(op.formatOptions)),
    ...section('Example:', op.example ? [[`stripline run ${op.name} ${op.example}`]] : []),
    '',
    '"stripline run --help" lists the options of every run.',
  ];
}
