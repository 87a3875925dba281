// An operation's schema in words, for help and for the reference.

import { describePort, typesOf } from '@stripline/core/flags';
import { kebabCase } from '@stripline/core/text';
import type { JsonSchema, OperationSummary, PortSummary } from '../service/contract.ts';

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

/** Each flag as it is typed, and what it means. */
export function describeFlags({ properties = {}, required = [] }: JsonSchema): string[][] {
  return Object.entries(properties).map(([name, schema]) => {
    const fallback =
      typeof schema.default === 'string' ? schema.default : JSON.stringify(schema.default);
    const note = required.includes(name) ? '(required)' : fallback && `(default ${fallback})`;
    return [
      `--${schema.default === true ? '[no-]' : ''}${kebabCase(name)}${placeholderOf(schema)}`,
      [schema.description, note].filter(Boolean).join(' '),
    ];
  });
}

function outputWord({ name, kind, optional }: PortSummary, index: number): string {
  const text = `${index === 0 ? '-o' : `--${kebabCase(name)}`} <${kind}>`;
  return optional ? `[${text}]` : text;
}

export function usageOf({ inputs, outputs }: OperationSummary): string {
  return [...inputs.map(describePort), ...outputs.map(outputWord)].join(' ');
}
