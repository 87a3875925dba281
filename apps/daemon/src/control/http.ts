import { type IncomingMessage, request } from 'node:http';
import { json } from 'node:stream/consumers';
import { type ErrorRecord, StriplineError } from '@stripline/core/errors';
import { socketPath } from './paths.ts';

/** One request on the daemon's socket. The daemon's own errors are thrown as they were there. */
export async function callDaemon<Answer>(
  method: 'GET' | 'POST',
  path: string,
  body: object | undefined,
  signal: AbortSignal | undefined,
): Promise<Answer> {
  const headers = body ? { 'content-type': 'application/json' } : {};
  const response = await new Promise<IncomingMessage>((resolve, reject) => {
    request({ socketPath: socketPath(), agent: false, method, path, headers, signal }, resolve)
      .on('error', reject)
      .end(body && JSON.stringify(body));
  });
  const answer = await json(response);
  if (response.statusCode === 200) return answer as Answer;
  throw new StriplineError((answer as { error: ErrorRecord }).error);
}
