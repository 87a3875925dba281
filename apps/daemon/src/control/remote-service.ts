import { failure, systemCodeOf } from '@stripline/core/errors';
import type {
  ExplainRequest,
  Explanation,
  Listing,
  ListRequest,
  RunReport,
  RunRequest,
  Service,
  Watcher,
} from '../service/contract.ts';
import { callDaemon } from './http.ts';
import { daemonStatus } from './lifecycle.ts';

const HEARTBEAT_MS = 5000;

/** The service of this home's daemon. */
export class RemoteService implements Service {
  list(request: ListRequest): Promise<Listing> {
    return this.#call('/v1/ops', request);
  }

  run(request: RunRequest, { signal }: Watcher = {}): Promise<RunReport> {
    return this.#call('/v1/runs', request, signal);
  }

  explain(request: ExplainRequest): Promise<Explanation> {
    return this.#call('/v1/explanations', request);
  }

  async close(): Promise<void> {}

  /** A job may take any time, so the deadline is on the daemon's signs of life. */
  async #call<Answer>(path: string, body: object, signal?: AbortSignal): Promise<Answer> {
    const ending = new AbortController();
    const end = (): void => ending.abort();
    const heartbeat = setInterval(() => void daemonStatus().catch(end), HEARTBEAT_MS);
    signal?.addEventListener('abort', end);
    try {
      return await callDaemon('POST', path, body, ending.signal);
    } catch (error) {
      signal?.throwIfAborted();
      if (!/^(E[A-Z]+|ABORT_ERR)$/.test(systemCodeOf(error) ?? '')) throw error;
      throw failure(
        'daemon-lost',
        'The daemon stopped in mid-job.',
        '"stripline daemon logs" may say why.',
      );
    } finally {
      clearInterval(heartbeat);
      signal?.removeEventListener('abort', end);
    }
  }
}
