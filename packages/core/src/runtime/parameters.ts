import type { z } from 'zod';
import { inputError, type StriplineError } from '../errors.ts';
import { kebabCase, nearestName } from '../text.ts';

type Values = Readonly<Record<string, unknown>>;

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
  const text = JSON.stringify(value);
  return text.length > 60 ? `${text.slice(0, 57)}...` : text;
}

export function unknownParameter(owner: string, name: string, known: string[]): StriplineError {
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

interface Parsing {
  readonly given: Values;
  readonly parsed: Values;
}

const lastParsings = new WeakMap<z.ZodObject, Parsing>();

function isFlat(values: Values): boolean {
  return Object.values(values).every((value) => Object(value) !== value);
}

function areSame(a: Values, b: Values): boolean {
  const names = Object.keys(a);
  if (names.length !== Object.keys(b).length) return false;
  return names.every((name) => a[name] === b[name] && name in b);
}

/**
 * As `parseParameters`, for a schema that always gives the same for the same. A loop over frames
 * repeats its values, and checking them afresh would take a tenth as long as a small filter.
 */
export const parseRepeatedParameters: typeof parseParameters = (owner, schema, given, hint) => {
  const last = lastParsings.get(schema);
  if (last && areSame(given, last.given)) return { ...last.parsed } as z.output<typeof schema>;
  const parsed = parseParameters(owner, schema, given, hint);
  if (isFlat(given) && isFlat(parsed)) {
    lastParsings.set(schema, { given: { ...given }, parsed: { ...parsed } });
  }
  return parsed;
};
