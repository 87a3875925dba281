import { existsSync } from 'node:fs';
import { request } from 'node:http';
import { resolve as resolvePath } from 'node:path';
import { json } from 'node:stream/consumers';
import { type ErrorRecord, StriplineError, unavailableError } from '@stripline/core/errors';
import type { PortOpener } from '@stripline/driver/plugin';
import { socketPath } from './paths.ts';

export const LINK_PROTOCOL = 'stripline-link';

/** How long a borrower waits for its turn. */
const TURN_DEADLINE_MS = 600_000;

/**
 * Borrows a board's link from the daemon. The connection is upgraded to the link's own bytes, and
 * is the lease: when it closes, for whatever reason, the board is free again.
 */
export const borrowPort: PortOpener = (path, listener) =>
  new Promise((resolve, reject) => {
    const asking = request({
      socketPath: socketPath(),
      agent: false,
      path: `/v1/boards/link?port=${encodeURIComponent(existsSync(path) ? resolvePath(path) : path)}`,
      headers: { connection: 'upgrade', upgrade: LINK_PROTOCOL },
      timeout: TURN_DEADLINE_MS,
    });
    const giveUp = (cause: string): void => {
      reject(
        unavailableError(
          'port-unavailable',
          `The port ${path} ${cause}.`,
          'See "stripline daemon logs".',
        ),
      );
      asking.destroy();
    };
    asking.on('error', () => giveUp('is held by a daemon that has stopped'));
    asking.on('timeout', () => giveUp('has been busy for 10 minutes'));
    asking.on('response', (response) => {
      json(response).then(
        (answer) => reject(new StriplineError((answer as { error: ErrorRecord }).error)),
        reject,
      );
    });
    asking.on('upgrade', (_, socket) => {
      socket.setTimeout(0);
      socket.on('data', (bytes: Buffer) => listener.onData(bytes));
      socket.on('close', () => listener.onEnd()).on('error', () => socket.destroy());
      resolve({
        write: (bytes) => void socket.write(bytes),
        close: async () => void socket.destroy(),
      });
    });
    asking.end();
  });
