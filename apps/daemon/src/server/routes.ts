import { asStriplineError, type ErrorKind, inputError } from '@stripline/core/errors';
import { type PlacementOptions, z } from '@stripline/core/sdk';
import type { FastifyInstance, FastifyReply } from 'fastify';
import type { RunReport } from '../service/contract.ts';
import type { ChildPool } from './child-pool.ts';

const STATUS: Readonly<Record<ErrorKind, number>> = { input: 400, unavailable: 503, failure: 500 };

const values = z.record(z.string(), z.unknown()).default({});
const scope = z.object({
  folder: z.string().default(process.cwd()),
  plugins: z.array(z.string()).default([]),
});
const listRequest = scope.extend({ op: z.string().optional() });
const runRequest = scope.extend({
  op: z.string(),
  inputs: z.array(z.string()).default([]),
  outputs: z.record(z.string(), z.string()).default({}),
  params: values,
  formatOptions: values,
  // The job checks these, and its messages name the flags.
  options: z
    .custom<PlacementOptions>((given) => typeof given === 'object' && given !== null)
    .default({}),
});

const explainRequest = runRequest.extend({ output: z.string().optional() });

function parse<Schema extends z.ZodType>(schema: Schema, body: unknown): z.output<Schema> {
  const parsed = schema.safeParse(body ?? {});
  if (parsed.success) return parsed.data;
  const [{ path, message }] = parsed.error.issues;
  throw inputError(
    'bad-request',
    `${path.join('.') || 'The body'}: ${message}.`,
    'Mend the request.',
  );
}

/** Aborts if the client goes away before it has its answer. */
function whileConnected(reply: FastifyReply): AbortSignal {
  const connection = new AbortController();
  reply.raw.on('close', () => connection.abort());
  return connection.signal;
}

export function addRoutes(server: FastifyInstance, children: ChildPool, stop: () => void): void {
  server.setErrorHandler((thrown: Error & { statusCode?: number }, request, reply) => {
    const isMalformed = (thrown.statusCode ?? 500) < 500;
    const error = isMalformed
      ? inputError('bad-request', thrown.message, 'Mend the request.')
      : asStriplineError(thrown);
    request.log.warn({ code: error.code }, error.message);
    return reply.status(STATUS[error.kind]).send({ error: error.toJSON() });
  });

  server.get('/v1/health', () => ({ pid: process.pid }));

  server.route({
    method: ['GET', 'POST'],
    url: '/v1/ops',
    handler: ({ body }, reply) =>
      children.carryOut(
        { method: 'list', request: parse(listRequest, body) },
        whileConnected(reply),
      ),
  });

  server.post('/v1/runs', async ({ body, log }, reply) => {
    const order = { method: 'run', request: parse(runRequest, body) } as const;
    const report = (await children.carryOut(order, whileConnected(reply))) as RunReport;
    log.info(
      { op: report.op, outputs: report.outputs, ms: Math.round(report.timing.totalMs) },
      'ran',
    );
    return { ...report, via: 'daemon' };
  });

  server.post('/v1/explanations', ({ body }, reply) =>
    children.carryOut(
      { method: 'explain', request: parse(explainRequest, body) },
      whileConnected(reply),
    ),
  );

  server.post('/v1/stop', (_, reply) => {
    reply.raw.on('close', stop);
    return {};
  });
}
