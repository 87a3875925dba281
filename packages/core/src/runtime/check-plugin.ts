import { z } from 'zod';
import { inputError } from '../errors.ts';
import { API_VERSION, type Plugin } from '../sdk/plugin.ts';

const name = z.string().regex(/^[a-z][a-z0-9]*(-[a-z0-9]+)*$/, 'must be in kebab-case');
const method = z.custom((value) => typeof value === 'function', 'must be a function');
const schema = z.instanceof(z.ZodObject, { error: 'must be a z.object() schema' });
const kind = z.object({ name: z.string(), findFault: method });
const ports = z.array(z.object({ name: z.string().min(1), kind }));

/** The options of `run` and `batch`, which an operation's own flags could never be told from. */
const RESERVED = new Set([
  ...'backend board tier threads stripRows linkTrace vcd verify plugin json help output'.split(' '),
  ...'wait ext manifest timeLimit memoryLimit retries'.split(' '),
]);

const params = schema.refine(({ shape }) => !Object.keys(shape).some((key) => RESERVED.has(key)), {
  error: `may not use these names: ${[...RESERVED].join(', ')}`,
});

const operation = z.object({
  name,
  summary: z.string().min(1),
  inputs: ports,
  outputs: ports,
  params,
  run: method,
});

const format = z.object({
  name: z.string(),
  kind,
  extensions: z.array(z.string().startsWith('.')),
  options: schema.optional(),
});

const engine = z.object({
  name,
  module: z.string().regex(/^[A-Za-z_]\w*$/, 'must be a Verilog name'),
  sources: z.array(z.instanceof(URL)).min(1),
  inputBytes: z.int().min(1).or(method),
  outputBytes: z.int().min(1).or(method),
  registers: z.object({ registers: z.record(z.string(), z.int().min(0).max(0xffff)) }),
  parameters: z.record(z.string(), method),
});

const plugin = z.object({
  name,
  apiVersion: z.literal(API_VERSION, {
    error: ({ input }) => `is ${String(input)}, and this Stripline has version ${API_VERSION}`,
  }),
  operations: z.array(operation).optional(),
  formats: z.array(format).optional(),
  backends: z.array(z.object({ name, offerGraph: method })).optional(),
  engines: z.array(engine).optional(),
});

/** Returns `value` if it has the shape of a plugin, and says what is wrong with it otherwise. */
export function checkPlugin(value: unknown): Plugin {
  const { error } = plugin.safeParse(value);
  if (!error) return value as Plugin;
  const [{ path, message }] = error.issues;
  throw inputError(
    'bad-plugin',
    `${path.join('.') || 'its default export'}: ${message}`,
    'Export the result of definePlugin, definePipeline or defineOperation as the default.',
  );
}
