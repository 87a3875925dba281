import type { z } from 'zod';
import { remember } from '../collections.ts';
import { inputError, type StriplineError } from '../errors.ts';
import { kebabCase, nearestName } from '../text.ts';
import { isFlat, LastCall, type Values } from './last-call.ts';

const TYPE_NAMES: Readonly<Record<string, string | undefined>> = {
  int: 'a whole number',
  array: 'a list',
  tuple: 'a list',
  object: 'an object',
  boolean: 'true or false',
};

function describeIssue(issue: z.core.$ZodIssue): string {
  switch (issue.code) {
    case 'too_big':
      if (issue.origin !== 'number') return issue.message;
      return `must be ${issue.inclusive ? 'at most' : 'below'} ${issue.maximum}`;
    case 'too_small':
      if (issue.origin !== 'number') return issue.message;
      return `must be ${issue.inclusive ? 'at least' : 'above'} ${issue.minimum}`;
    case 'invalid_type':
      return `must be ${TYPE_NAMES[issue.expected] ?? `a ${issue.expected}`}`;
    case 'invalid_value':
      return `must be one of ${issue.values.join(', ')}`;
    default:
      return issue.message;
  }
}

function quote(value: unknown): string {
  const isNumber = typeof value === 'number' || typeof value === 'bigint';
  const text = isNumber ? String(value) : (JSON.stringify(value) ?? `a ${typeof value}`);
  return text.length > 60 ? `${text.slice(0, 57)}...` : text;
}

export function unknownParameter(
  owner: string,
  name: string,
  known: readonly string[],
): StriplineError {
  const flags = known.map((each) => `--${kebabCase(each)}`);
  const nearest = nearestName(`--${kebabCase(name)}`, flags);
  const choices = flags.length > 0 ? `It takes ${flags.join(', ')}.` : 'It takes none.';
  return inputError(
    'unknown-parameter',
    `${owner} has no parameter --${kebabCase(name)}.`,
    nearest ? `Did you mean ${nearest}?` : choices,
  );
}

/** Checks values against a schema and fills in its defaults. Errors name the flag at fault. */
export function parseParameters<Schema extends z.ZodObject>(
  owner: string,
  schema: Schema,
  given: Values,
  hint = `"stripline run ${owner} --help" describes each parameter.`,
): z.output<Schema> {
  const unknown = Object.keys(given).find((name) => !Object.hasOwn(schema.shape, name));
  if (unknown !== undefined) throw unknownParameter(owner, unknown, Object.keys(schema.shape));
  const parsed = schema.safeParse(given);
  if (parsed.success) return parsed.data;
  const [issue] = parsed.error.issues;
  const name = String(issue.path[0] ?? '');
  const flag = `--${kebabCase(name)}`;
  let cause = issue.message;
  if (given[name] !== undefined) {
    cause = `${flag} ${describeIssue(issue)}, and is ${quote(given[name])}`;
  } else if (name) cause = `${flag} ${issue.code === 'custom' ? issue.message : 'is required'}`;
  throw inputError('bad-parameter', `${owner}: ${cause}.`, hint);
}

const lastCalls = new WeakMap<z.ZodObject, LastCall<Values>>();

/** As `parseParameters`, for a schema that always gives the same for the same. */
export function parseRepeatedParameters(
  owner: string,
  schema: z.ZodObject,
  given: Values,
): Record<string, unknown> {
  const last = remember(lastCalls, schema, () => new LastCall<Values>());
  const known = last.recall(given);
  if (known) return { ...known };
  const parsed = parseParameters(owner, schema, given);
  if (isFlat(parsed)) last.keep(given, { ...parsed });
  return parsed;
}
