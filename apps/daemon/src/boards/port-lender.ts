import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import { realPathOf } from '@stripline/core';
import { asStriplineError } from '@stripline/core/errors';
import { remember } from '@stripline/core/sdk';
import { HOLDER_HEADER } from '../control/borrow-port.ts';
import { HeldPort, type LendingTerms } from './held-port.ts';

const REFUSED =
  'HTTP/1.1 503 Service Unavailable\r\nConnection: close\r\nContent-Type: application/json\r\n\r\n';

/** Lends boards' ports, over connections that are upgraded to their bytes. */
export class PortLender {
  /** By device. */
  readonly ports = new Map<string, HeldPort>();
  readonly #terms: LendingTerms;

  constructor(terms: LendingTerms) {
    this.#terms = terms;
  }

  async upgrade({ url = '', headers }: IncomingMessage, socket: Duplex): Promise<void> {
    socket.on('error', () => socket.destroy()).on('end', () => socket.destroy());
    try {
      const { pathname, searchParams } = new URL(url, 'http://daemon');
      const path = pathname === '/v1/boards/link' && searchParams.get('port');
      if (!path) return void socket.destroy();
      const name = decodeURIComponent(String(headers[HOLDER_HEADER] ?? 'a client'));
      // Two names of one device must share a queue.
      const device = realPathOf(path);
      const port = remember(this.ports, device, () => new HeldPort(device, this.#terms));
      await port.lend({ socket, name });
    } catch (error) {
      socket.end(REFUSED + JSON.stringify({ error: asStriplineError(error) }));
    }
  }

  async close(): Promise<void> {
    await Promise.all([...this.ports.values()].map((port) => port.close()));
  }
}
